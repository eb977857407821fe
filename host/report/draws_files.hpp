#pragma once

// The draws in the forms that users get: chain after chain.

#include <mchmc/summary.hpp>
#include "host/run/draws.hpp"

namespace mchmc::detail {

enum class DrawsPart { kValues, kWeights };

/// Of shape (chains, draws, parameters) or (chains, draws).
void write_draws_npy(const std::filesystem::path& path, const Draws& draws, DrawsPart part);

/// With the columns .chain and .iteration, which count from 1, and .log_weight if there are
/// weights. That is what R's posterior reads.
void write_draws_csv(const std::filesystem::path& path, const Draws& draws,
                     const std::vector<std::string>& names);

/// Fills the summary's draws and weights.
void copy_draws(const Draws& draws, Summary& summary);

}  // namespace mchmc::detail
