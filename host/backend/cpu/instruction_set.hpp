#pragma once

#include <array>
#include <string_view>

namespace mchmc::detail {

enum class InstructionSet { kBaseline, kAvx2, kAvx512 };

/// From the slowest to the fastest.
inline constexpr std::array kInstructionSets = {InstructionSet::kBaseline, InstructionSet::kAvx2,
                                                InstructionSet::kAvx512};

std::string_view name_of(InstructionSet set);

bool runs_here(InstructionSet set);

}  // namespace mchmc::detail
