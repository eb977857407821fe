#pragma once

#include <filesystem>

#include <mchmc/summary.hpp>
#include "host/diagnostics/quantiles.hpp"

namespace mchmc::detail {

/// The histogram of each of the summary's values, from the checkpoint in its folder. Throws
/// InputError if that is gone, or is not of the same run.
std::vector<Histogram> stored_histograms(const std::filesystem::path& folder,
                                         const Summary& summary);

}  // namespace mchmc::detail
