#pragma once

// Long runs for the studies that draw posteriors.

#include <functional>

#include "host/run/outcome.hpp"
#include "host/studies/runner/numbers.hpp"
#include "host/studies/study.hpp"

namespace mchmc::detail {

/// The options of the paper's sampler, for so many chains and steps or far fewer under --quick.
Job long_job(const StudyRequest& request, Job job, int chains, std::int64_t steps);

/// The density of x in equal bins. `to_reported` must rise, and maps x to the histogram's value.
Points density_of(const Histogram& histogram, double low, double high, int bins,
                  const std::function<double(double)>& to_reported = std::identity());

Points tabulate(double low, double high, const std::function<double(double)>& function);

double normal_density(double x, double mean, double sd);

/// Half the integral of |estimate − truth| over the estimate's bins.
double total_variation(const Points& estimate, const std::function<double(double)>& truth);

}  // namespace mchmc::detail
