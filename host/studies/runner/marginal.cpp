#include "host/studies/runner/marginal.hpp"

#include <numbers>
#include <numeric>

#include "host/studies/runner/subjects.hpp"

namespace mchmc::detail {
namespace {

double share_below(const Histogram& histogram, double value) {
  const double place = bin_of((value - histogram.centre) / histogram.scale);
  const auto bin = static_cast<int>(place);
  const double below =
      std::accumulate(histogram.counts.begin(), histogram.counts.begin() + bin, 0.0);
  return (below + (place - bin) * static_cast<double>(histogram.counts[bin])) / histogram.total();
}

}  // namespace

Job long_job(const StudyRequest& request, Job job, int chains, std::int64_t steps) {
  job.sampler = "mclmc";
  job.tuning = "paper";
  job.precision = "float";
  job.chains = chains;
  job.steps = budget_for(request, steps);
  job.warmup = request.quick ? job.steps : std::nullopt;
  return job;
}

Points density_of(const Histogram& histogram, double low, double high, int bins,
                  const std::function<double(double)>& to_reported) {
  const double width = (high - low) / bins;
  Points points;
  for (int bin = 0; bin < bins; ++bin) {
    const double left = low + bin * width;
    const double share = share_below(histogram, to_reported(left + width)) -
                         share_below(histogram, to_reported(left));
    points.push_back({left + width / 2, share / width});
  }
  return points;
}

Points tabulate(double low, double high, const std::function<double(double)>& function) {
  constexpr int kIntervals = 200;
  Points points;
  for (int i = 0; i <= kIntervals; ++i) {
    const double x = std::lerp(low, high, static_cast<double>(i) / kIntervals);
    points.push_back({x, function(x)});
  }
  return points;
}

double normal_density(double x, double mean, double sd) {
  return std::exp(-0.5 * square((x - mean) / sd)) / (sd * std::sqrt(2 * std::numbers::pi));
}

double total_variation(const Points& estimate, const std::function<double(double)>& truth) {
  const double width = estimate[1][0] - estimate[0][0];
  double distance = 0;
  for (const auto& [x, density] : estimate) {
    const double by_simpson = (truth(x - width / 2) + 4 * truth(x) + truth(x + width / 2)) / 6;
    distance += std::abs(density - by_simpson) * width / 2;
  }
  return distance;
}

}  // namespace mchmc::detail
