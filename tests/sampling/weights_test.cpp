#include "host/diagnostics/recorder.hpp"
#include "host/ensemble/start.hpp"
#include "host/ensemble/statistics.hpp"
#include "tests/support/ensembles.hpp"

namespace mchmc::testing {
namespace {

using namespace detail;

struct Estimate {
  double value;
  double standard_error;
};

/// The mean variance of a unit normal, with its error from the scatter of independent runs.
Estimate variance_over_runs(int dimension, const Dynamics& dynamics) {
  constexpr int kRuns = 32;
  Eigen::ArrayXd variances(kRuns);
  for (int run = 0; run < kRuns; ++run) {
    Ensemble ensemble(target_of({.target = "gaussian", .dim = dimension}),
                      {.chains = 32, .seed = static_cast<std::uint64_t>(run), .q = dynamics.q});
    start_at_random(ensemble);
    ensemble.advance(dynamics, 300);
    Recorder recorder(ensemble, present_frame(ensemble, dynamics));
    recorder.advance(dynamics, 4000);
    variances[run] = recorder.estimates().moments.second_moment().mean();
  }
  const double scatter = (variances - variances.mean()).square().sum() / (kRuns - 1);
  return {variances.mean(), std::sqrt(scatter / kRuns)};
}

// Without its weights, q = 0 would give 1.25 here. At this step size the integrator's bias is
// far below the standard error.
TEST(Weights, EveryHamiltonianRecoversAUnitVariance) {
  for (const double q : {-1.0, 0.0, 1.0, 2.0}) {
    for (const Sampler sampler : {Sampler::kMclmc, Sampler::kMchmc}) {
      const Estimate variance =
          variance_over_runs(5, dynamics_of(sampler, "minimal-norm", q, 0.2, 2.5));
      EXPECT_NEAR(variance.value, 1, 4 * variance.standard_error) << "q = " << q;
      EXPECT_LT(variance.standard_error, 0.005);
    }
  }
}

TEST(Weights, HoldWithHiddenCoordinates) {
  for (const double q : {0.0, 1.0, 2.0}) {
    const Estimate variance =
        variance_over_runs(1, dynamics_of(Sampler::kMclmc, "minimal-norm", q, 0.15, 1.5));
    EXPECT_NEAR(variance.value, 1, 4 * variance.standard_error) << "q = " << q;
    EXPECT_LT(variance.standard_error, 0.01);
  }
}

}  // namespace
}  // namespace mchmc::testing
