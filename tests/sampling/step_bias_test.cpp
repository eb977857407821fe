// Unadjusted samplers measure their own bias.

#include "host/diagnostics/step_bias.hpp"

#include <gmock/gmock.h>

#include <cstring>

#include <mchmc/mchmc.hpp>
#include "host/ensemble/start.hpp"
#include "tests/kit/models.hpp"
#include "tests/support/runs.hpp"

namespace mchmc::testing {
namespace {

using namespace detail;
using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::IsEmpty;

/// Each variance is biased by less than the accuracy, and their sum by √(d/2) times that many sds.
ModelFunction with_squared_radius(int dimension) {
  return [=](Model& m) {
    const Value x = m.vector("x", dimension);
    m += normal_lpdf(x, 0, 1);
    m.report("radius2", dot(x, x));
  };
}

void expect_measured_bias(const Summary& summary) {
  ASSERT_THAT(warning_codes(summary), ElementsAre("step-size-bias"));
  const std::string& message = summary.warnings[0].message;
  const std::string claim = "the mean of radius2 is too high by ";
  ASSERT_THAT(message, HasSubstr(claim));
  const double stated = std::stod(message.substr(message.find(claim) + claim.size()));
  const double error = std::stod(message.substr(message.find("± ") + std::strlen("± ")));
  const Parameter& radius = summary.parameters.back();
  const auto dimension = static_cast<double>(summary.parameters.size() - 1);
  EXPECT_NEAR(stated, (radius.mean - dimension) / radius.sd, 4 * error);
}

TEST(StepBias, OfAValueThatAddsUpManyIsMeasured) {
  for (const int chains : {8, 256}) {
    SCOPED_TRACE(chains);
    expect_measured_bias(
        sample({.sampler = "mclmc", .integrator = "leapfrog", .chains = chains, .backend = "cpu"},
               with_squared_radius(400)));
  }
}

TEST(StepBias, IsMeasuredOnCuda) {
  MCHMC_REQUIRE_CUDA();
  Ensemble ensemble(target_of({.target = "gaussian", .dim = 4}),
                    {.chains = 64, .q = 1, .hardware = {BackendKind::kCuda}});
  start_at_random(ensemble);
  shorten_half_of_the_steps(ensemble);
  Dynamics hmc = dynamics_of(Sampler::kHmc, "leapfrog", 1, 1, 2);
  hmc.kinetics = Kinetics::kCanonical;
  ensemble.advance(hmc, 20);
  Recorder recorder(ensemble, present_frame(ensemble, hmc));
  recorder.advance(hmc, 200);
  recorder.estimates();
  const Halves halves = Halves::of(ensemble, recorder).value();
  // Leapfrog samples a unit normal with the variance 1/(1 − ε²/4).
  for (int sd = 4; sd < 8; ++sd) {
    EXPECT_NEAR(halves.long_steps.values[sd], std::sqrt(4.0 / 3), 4 * halves.long_steps.errors[sd]);
    EXPECT_NEAR(halves.short_steps.values[sd], std::sqrt(16.0 / 15),
                4 * halves.short_steps.errors[sd]);
  }
}

TEST(StepBias, GivesNoFalseAlarmOnNormals) {
  for (const char* target : {"gaussian", "icg"}) {
    for (const std::uint64_t seed : {0, 1, 2, 3, 4}) {
      const Summary summary = summary_of({.target = target, .sampler = "mclmc", .seed = seed});
      EXPECT_THAT(warning_codes(summary), IsEmpty()) << target << ", seed " << seed;
    }
  }
}

/// One scalar with an sd of 1, whose mean differs between the halves.
BiasVerdict verdict_on(double difference, double error_of_each) {
  const Eigen::Array2d errors(error_of_each, 0);
  const Halves halves = {
      {Eigen::Array2d(difference, 1), errors}, {Eigen::Array2d(0, 1), errors}, 128};
  return judge_bias(halves, {"x"}, 2, 0.02);
}

TEST(StepBias, IsProvenClearedOrInDoubt) {
  // The halves' biases are b and b/4, so all chains together have 5/6 of their difference.
  EXPECT_NEAR(verdict_on(0.06, 0.001).proven.value().size, 0.05, 1e-12);
  EXPECT_FALSE(verdict_on(0.018, 0.001).proven);
  EXPECT_FALSE(verdict_on(0.018, 0.001).is_in_doubt);
  EXPECT_FALSE(verdict_on(0.03, 0.01).proven);
  EXPECT_TRUE(verdict_on(0.03, 0.01).is_in_doubt);
  EXPECT_FALSE(verdict_on(0.03, 0.05).is_in_doubt);
}

}  // namespace
}  // namespace mchmc::testing
