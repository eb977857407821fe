#pragma once

// The folder of an earlier run, as an input.

#include <filesystem>
#include <optional>

#include "targets/data.hpp"

namespace mchmc::detail {

inline constexpr const char* kSummaryFile = "summary.json";
inline constexpr const char* kLastValuesFile = "last-values.json";

/// Throws InputError unless the folder holds a run that has sampled.
void require_summary(const std::filesystem::path& folder);

/// Its variables where its chains ended, with a first axis for the chains. 0.1.0 wrote none.
std::optional<NamedArrays> read_last_values(const std::filesystem::path& folder);

/// Their means, in the same form, as if of one chain. Unlike medians, those of a simplex add up
/// to 1.
NamedArrays read_means(const std::filesystem::path& folder);

}  // namespace mchmc::detail
