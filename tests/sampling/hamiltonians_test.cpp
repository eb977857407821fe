// Every Hamiltonian tunes itself, and has the target as its marginal.

#include <gmock/gmock.h>

#include "host/job/options.hpp"
#include "tests/support/ensembles.hpp"
#include "tests/support/runs.hpp"

namespace mchmc::testing {
namespace {

class EachHamiltonian : public ::testing::TestWithParam<std::string> {
 protected:
  static Summary normal(int dimension, const Job& changes) {
    Job job = {.target = "gaussian", .dim = dimension};
    (GetParam() == "hmc" ? job.sampler : job.hamiltonian) = GetParam();
    return summary_of(detail::overridden(job, changes));
  }
};

INSTANTIATE_TEST_SUITE_P(, EachHamiltonian,
                         ::testing::Values("0", "2", "relativistic", "newtonian", "hmc"),
                         [](const auto& test) { return test.param; });

// A wrong weight or divisor shifts the variance by about 1/d: at least twice what is allowed.
TEST_P(EachHamiltonian, RecoversANormal) {
  for (const int dimension : {5, 100}) {
    SCOPED_TRACE(dimension);
    const double accuracy = dimension == 5 ? 0.005 : 0.003;
    const Summary summary = normal(dimension, {.accuracy = accuracy});
    EXPECT_THAT(warning_codes(summary), ::testing::IsEmpty());
    double squared_errors = 0;
    for (const Parameter& parameter : summary.parameters) {
      EXPECT_NEAR(parameter.mean, 0, 5 * parameter.mcse_mean);
      EXPECT_LE(parameter.mcse_sd, accuracy * parameter.sd);
      squared_errors += detail::square(2 * parameter.mcse_sd / dimension);
    }
    // The accuracy bounds the step size's bias.
    EXPECT_NEAR(mean_variance(summary), 1, accuracy + 3 * std::sqrt(squared_errors));
  }
}

TEST_P(EachHamiltonian, TakesShorterStepsForAFinerAccuracy) {
  const Summary coarse = normal(30, {.accuracy = 0.05, .steps = 200});
  const Summary fine = normal(30, {.accuracy = 0.002, .steps = 200});
  EXPECT_LT(fine.step_size, 0.8 * coarse.step_size);
  EXPECT_LT(fine.likely_variance_bias, 1.5 * 0.002);
}

// Chains that a wild step throws onto the flat potential would drive the tuned ε to nothing.
TEST(Newtonian, KeepsItsChainsUnderThePapersTuning) {
  Job job = {.target = "rosenbrock"};
  job.hamiltonian = "newtonian";
  job.tuning = "paper";
  job.chains = 32;
  job.steps = 20'000;
  const Summary summary = summary_of(job);
  EXPECT_GT(summary.step_size, 0.01);
  const Parameter& first = summary.parameters.front();
  EXPECT_LT(first.mcse_mean, 0.1);
  EXPECT_NEAR(first.mean, 1, 5 * first.mcse_mean);
}

}  // namespace
}  // namespace mchmc::testing
