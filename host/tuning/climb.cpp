#include "mchmc/host/ensemble/start.hpp"
#include "mchmc/host/ensemble/statistics.hpp"
#include "mchmc/host/tuning/stages.hpp"

namespace mchmc::detail {
namespace {

constexpr int kMostSteps = 500;
constexpr int kStepsOfAStall = 5;
constexpr int kStepsOfWaiting = 40;
/// A chain that ends so many bands below the top restarts from another.
constexpr double kBandsOfAStraggler = 10;

}  // namespace

void climb(Tuner& tuner, std::int64_t last_step) {
  Ensemble& ensemble = tuner.ensemble;
  const double band = log_density_band(ensemble);
  std::vector<double> tops;
  double ceiling = INFINITY;
  int waited = 0;
  while (ensemble.steps() < last_step && tops.size() < kMostSteps && waited < kStepsOfWaiting) {
    ensemble.climb(tops.empty(), ceiling);
    const std::vector<double> log_densities = sample_row(ensemble, kLogDensity);
    tuner.note_milestone(quantile(log_densities, 0.5));
    const double top = tops.emplace_back(quantile(log_densities, 0.9));

    // The peak can be far from the mass, so leaders that have stalled wait for the others.
    if (tops.size() > kStepsOfAStall && top - tops[tops.size() - 1 - kStepsOfAStall] < band / 4) {
      if (top - quantile(log_densities, 0.1) < band) {
        break;
      }
      ceiling = top - band / 2;
      ++waited;
    }
  }
  if (!tops.empty()) {
    replace_outsiders(ensemble, {kLogDensity, tops.back() - kBandsOfAStraggler * band});
  }
}

}  // namespace mchmc::detail
