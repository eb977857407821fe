#pragma once

// The folder of an earlier run, as an input.

#include <filesystem>

#include "targets/data.hpp"

namespace mchmc::detail {

inline constexpr const char* kSummaryFile = "summary.json";
inline constexpr const char* kLastValuesFile = "last-values.json";

struct EarlierRun {
  NamedArrays values;  // of its variables, where its chains ended, with a first axis for the chains
  bool are_means;      // as if of one chain, since 0.1.0 did not write where its chains ended
};

/// Throws InputError unless the folder holds a run that has sampled.
void require_summary(const std::filesystem::path& folder);

EarlierRun read_earlier_run(const std::filesystem::path& folder);

}  // namespace mchmc::detail
