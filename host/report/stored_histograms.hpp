#pragma once

#include <filesystem>

#include <mchmc/summary.hpp>
#include "host/run/outcome.hpp"

namespace mchmc::detail {

inline constexpr const char* kGeneratedHistogramsFile = "generated-histograms";

/// No checkpoint holds the histograms of generated values, so they get a file of their own, in the
/// same format. Without such values this does nothing.
void write_generated_histograms(const std::filesystem::path& folder, const Outcome& outcome);

/// The histogram of each of the summary's values, from the checkpoint and that file in its folder.
/// Throws InputError if either is gone, or is not of the same run.
std::vector<Histogram> stored_histograms(const std::filesystem::path& folder,
                                         const Summary& summary);

}  // namespace mchmc::detail
