#pragma once

#include <array>
#include <string>
#include <string_view>
#include <vector>

namespace mchmc::detail {

enum class InstructionSet { kBaseline, kAvx2, kAvx512 };

/// From the slowest to the fastest.
inline constexpr std::array kInstructionSets = {InstructionSet::kBaseline, InstructionSet::kAvx2,
                                                InstructionSet::kAvx512};

std::string_view name_of(InstructionSet set);

bool runs_here(InstructionSet set);

/// That give a compiler this set and no wider one, whatever its own default is.
std::vector<std::string> compiler_flags_of(InstructionSet set);

}  // namespace mchmc::detail
