#pragma once

// The draws in the forms that users get: chain after chain.

#include <mchmc/summary.hpp>
#include "host/run/draws.hpp"

namespace mchmc::detail {

/// The values have the shape (chains, draws, parameters), and the other parts (chains, draws).
void write_draws_npy(const std::filesystem::path& path, const Draws& draws, Draws::Part part);

/// With the columns .chain and .iteration, which count from 1, and .log_weight if there are
/// weights. That is what R's posterior reads.
void write_draws_csv(const std::filesystem::path& path, const Draws& draws,
                     const std::vector<std::string>& names);

/// The same rows, with the columns lp__ and divergent__, as Stan names them.
void write_statistics_csv(const std::filesystem::path& path, const Draws& draws);

/// Fills the summary's draws, with their weights and statistics.
void copy_draws(const Draws& draws, Summary& summary);

}  // namespace mchmc::detail
