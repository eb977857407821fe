#pragma once

// How many chains a job gets if it does not say. Every chain pays for its own warm-up, so few are
// quickest. But more chains visit more modes, and keep more cores busy.

#include <mchmc/job.hpp>
#include "host/ensemble/ensemble.hpp"

namespace mchmc::detail {

/// A job that gives its steps always gets so many, since its accuracy rests on their number.
inline constexpr int kMostCpuChains = 256;

/// For a run on the CPU that goes on until it has this accuracy. `work` is from estimate_work(),
/// and `lanes` counts those of all cores.
int chains_that_pay(double work, double accuracy, int lanes);

/// The options' own number of chains is not read, and neither are their threads. If the memory
/// makes the chains fewer than usual, it adds a note.
int default_chains(const Job& job, const Target& target, EnsembleOptions options,
                   std::vector<std::string>& notes);

}  // namespace mchmc::detail
