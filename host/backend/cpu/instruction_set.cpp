#include "host/backend/cpu/instruction_set.hpp"

namespace mchmc::detail {

std::string_view name_of(InstructionSet set) {
  constexpr std::array kNames = {"baseline", "avx2", "avx512"};
  return kNames[static_cast<int>(set)];
}

// These must match the flags in cmake/InstructionSets.cmake.
bool runs_here(InstructionSet set) {
#ifdef __x86_64__
  const bool avx2 = __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma");
  if (set == InstructionSet::kAvx2) {
    return avx2;
  }
  if (set == InstructionSet::kAvx512) {
    return avx2 && __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512cd") &&
           __builtin_cpu_supports("avx512dq") && __builtin_cpu_supports("avx512bw");
  }
#endif
  return set == InstructionSet::kBaseline;
}

std::vector<std::string> compiler_flags_of([[maybe_unused]] InstructionSet set) {
#ifdef __x86_64__
  if (set == InstructionSet::kAvx512) {
    return {"-mavx2", "-mfma", "-mavx512f", "-mavx512cd", "-mavx512dq", "-mavx512bw"};
  }
  if (set == InstructionSet::kAvx2) {
    return {"-mavx2", "-mfma", "-mno-avx512f"};
  }
  return {"-mno-avx"};
#else
  return {};
#endif
}

}  // namespace mchmc::detail
