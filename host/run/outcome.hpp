#pragma once

#include <mchmc/summary.hpp>
#include "host/diagnostics/quantiles.hpp"
#include "host/run/sampling.hpp"

namespace mchmc::detail {

struct Outcome {
  Summary summary;
  std::vector<Milestone> warmup_course;
  std::vector<Histogram> histograms;  // of each of the summary's parameters
  Eigen::ArrayXXd last_values = {};   // of the first chains, a chain a column; for a folder alone
};

/// The figures of value i.
Parameter parameter_from(std::string name, const Estimates& estimates, Eigen::Index i,
                         const Histogram& histogram);

/// Adds each of these variables that has an entry which is not watched. Only then are the moments
/// read, which are those of all the names.
void add_unwatched(const EntryNames& names, const std::vector<int>& watched, const Moments& moments,
                   Summary& summary);

/// All but the hardware, the costs and the figures of generated values.
Outcome outcome_of(const Plan& plan, const Tuned& tuned, const Sampled& sampled, int dimension);

}  // namespace mchmc::detail
