// Compiled once for each instruction set.

#include "mchmc/host/backend/cpu/pack_density.hpp"
#include "mchmc/host/catalogue/compiled_builtins.hpp"
#include "mchmc/targets/builtin.hpp"

namespace mchmc::detail {
namespace {

template <class... Targets>
constexpr auto compile(TargetList<Targets...> /*list*/) {
  return std::array{kCpuDensity<typename Targets::Density>...};
}

constexpr auto kCompiled = compile(BuiltinTargets{});

}  // namespace

template <InstructionSet Set>
constinit const ByPrecision<CpuDensity>* const CpuBuiltins<Set>::kDensities = kCompiled.data();
template struct CpuBuiltins<kThisInstructionSet>;

}  // namespace mchmc::detail
