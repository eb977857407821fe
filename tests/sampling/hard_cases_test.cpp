// Kinds of input on which samplers return believable wrong numbers.

#include <fmt/format.h>
#include <gmock/gmock.h>

#include <mchmc/errors.hpp>
#include "host/files/json.hpp"
#include "tests/support/ensembles.hpp"
#include "tests/support/hard_targets.hpp"
#include "tests/support/runs.hpp"
#include "tests/support/scratch.hpp"

namespace mchmc::testing {
namespace {

using namespace detail;
using ::testing::Contains;
using ::testing::HasSubstr;
using ::testing::IsEmpty;
using ::testing::ThrowsMessage;

constexpr double kFar = 1e30;
const std::vector<Truth> kUnitNormal = {{0, 1}};

class HardCase : public ::testing::TestWithParam<std::string> {
 protected:
  static Job job(double accuracy = 0.003) {
    return {.chains = 1024, .accuracy = accuracy, .precision = GetParam()};
  }

  static Precision precision() {
    return GetParam() == "float" ? Precision::kFloat : Precision::kDouble;
  }

  /// For cases that may end flagged.
  static Job default_job() { return job(0.02); }

  ScratchFolder folder_;
};
INSTANTIATE_TEST_SUITE_P(, HardCase, ::testing::Values("float", "double"),
                         [](const auto& test) { return test.param; });

TEST_P(HardCase, UndoneStepsDoNotInflateTheStepSize) {
  for (const char* sampler : {"mams", "mclmc"}) {
    Job gammas = job();
    gammas.sampler = sampler;
    gammas.backend = "cpu";
    gammas.accuracy = 0.005;  // The tolerances below are then five standard errors or more.
    const Plan plan = make_plan(gammas, model_of(unbounded_gammas()));
    SamplerSettings with_long_step = plan.sampler;
    with_long_step.tuning.first_step_size = 20;
    const Summary summary = run({plan.asked, plan.inputs, with_long_step, plan.hardware,
                                 plan.output, plan.remarks, nullptr})
                                .summary;
    for (const Parameter& parameter : summary.parameters) {
      EXPECT_NEAR(parameter.mean, 3, 0.15) << sampler;
      EXPECT_NEAR(square(parameter.sd), 3, 0.15) << sampler;
    }
    EXPECT_LT(summary.step_size, 2);
    if (summary.job.sampler == "mams") {
      expect_within_errors(summary, {{3, std::sqrt(3)}});
      EXPECT_GT(summary.failed_steps, 0);
    }
  }
}

TEST_P(HardCase, AWallDoesNotWearTheStepSizeDown) {
  for (const char* sampler : {"mams", "mclmc"}) {
    Job many = default_job();
    many.chains = 4096;
    many.sampler = sampler;
    const Summary open = summary_of(many, walled_normal(10, -kFar, kFar));
    const Summary walled = summary_of(many, walled_normal(10, -kFar, 2));
    EXPECT_GT(walled.step_size, open.step_size / 5);
    EXPECT_THAT(warning_codes(walled), Contains("failed-steps"));
    if (walled.job.sampler == "mams") {
      expect_within_errors(walled, {{-0.05525, std::sqrt(0.88645)}, {0, 1}});
    }
  }
}

TEST_P(HardCase, OneChainCannotPoisonTheTuning) {
  Job alone = job();
  alone.threads = 1;
  const int tiles = GetParam() == "float" ? 1024 / 4 : 1024 / 2;
  const Target normal = offset_normal(10, 0, 0);
  const Summary clean = summary_of(alone, normal);

  // Once in each pass over the tiles, from the third pass on.
  const std::array<double, 4> poisons = {NAN, HUGE_VAL, -HUGE_VAL, 1e30};
  const std::int64_t last_call = (clean.warmup.gradients_per_chain - 10) * tiles;
  std::int64_t calls = 0;
  const Summary poisoned =
      summary_of(alone, with_hook(normal, precision(), [&](double& log_density) {
                   if (calls % tiles == 0 && calls >= 2 * tiles && calls < last_call) {
                     log_density = poisons[calls / tiles / 3 % poisons.size()];
                   }
                   ++calls;
                 }));
  EXPECT_NEAR(poisoned.step_size / clean.step_size, 1, 0.1);
  EXPECT_NEAR(poisoned.decoherence_length / clean.decoherence_length, 1, 0.1);
  expect_within_errors(poisoned, kUnitNormal);
}

TEST_P(HardCase, ARunWhoseEveryStepFailsIsAnError) {
  Job one = default_job();
  one.chains = 1;
  int calls = 0;
  const Target target = with_hook(offset_normal(3, 0, 0), precision(), [&](double& log_density) {
    log_density = ++calls > 1 ? NAN : log_density;
  });
  EXPECT_THAT([&] { summary_of(one, target); }, ThrowsMessage<RunError>(HasSubstr("every")));
}

TEST_P(HardCase, ZeroGradientAndZeroSpread) {
  std::string zeros = "0";
  for (int i = 1; i < 1000; ++i) {
    zeros += ",0";
  }
  Job wide = default_job();
  wide.target = "gaussian";
  wide.dim = 1000;
  wide.init = folder_.write("zeros.csv", zeros);
  const Summary summary = summary_of(wide);
  EXPECT_NEAR(mean_variance(summary), 1, 0.03);
  expect_right(summary, kUnitNormal);
}

TEST_P(HardCase, TooFewDimensions) {
  for (const int dimension : {1, 2}) {
    for (const char* sampler : {"mams", "mclmc", "mchmc"}) {
      Job small = job();
      small.target = "gaussian";
      small.dim = dimension;
      small.sampler = sampler;
      const Summary summary = summary_of(small);
      EXPECT_NEAR(mean_variance(summary), 1, 0.03) << sampler << ", d = " << dimension;
      EXPECT_THAT(warning_codes(summary), IsEmpty());
    }
  }
}

TEST_P(HardCase, ModesThatChainsDoNotCross) {
  std::string starts;
  for (int chain = 0; chain < 1024; ++chain) {
    starts += fmt::format("{},0,0,0,0,0,0,0,0,0\n", chain % 2 == 0 ? 6 : -6);
  }
  Job split = default_job();
  split.init = folder_.write("starts.csv", starts);
  const std::vector<Truth> truth = {{3.6, std::sqrt(37 - 3.6 * 3.6)}, {0, 1}};
  // The chains are tempered, but are too few to weigh the modes to the accuracy.
  const Summary tempered = summary_of(split, distant_modes(10));
  expect_within_errors(tempered, truth);
  EXPECT_THAT(warning_codes(tempered), ::testing::IsSubsetOf({"accuracy-not-reached"}));
  split.tempering = "off";
  expect_right_or_flagged(summary_of(split, distant_modes(10)), truth, "not-mixed");
}

TEST_P(HardCase, ANeckThatChainsDoNotEnter) {
  for (const int dimension : {2, 20}) {
    Job funnel = default_job();
    funnel.target = "funnel";
    funnel.dim = dimension;
    const Summary summary = summary_of(funnel);
    expect_right_or_flagged(summary, kUnitNormal, "warmup-not-settled");
    EXPECT_TRUE(!summary.warnings.empty() || abs(summary.parameters.back().sd - 1) < 0.05);
  }
}

TEST_P(HardCase, TheMassIsFarAwayOrTiny) {
  expect_right(summary_of(job(), independent_normal({1e5, 1e5}, {2.5e4, 2.5e4})), {{1e5, 2.5e4}});
  expect_right(summary_of(job(), independent_normal({10, 0}, {1e-4, 1})), {{10, 1e-4}, {0, 1}});
}

TEST(HardScales, OfEveryOrderAndAtAnyDistance) {
  for (const int chains : {1, 256}) {
    for (const double sd : {1e-9, 1e-6, 1e-3, 1e3, 1e9}) {
      for (const double distance : {0.0, 1e4}) {
        SCOPED_TRACE(fmt::format("{} chains, sd {}, {} sds away", chains, sd, distance));
        const Summary summary =
            summary_of({.chains = chains}, independent_normal({distance * sd, 0, 5}, {sd, 1, 10}));
        expect_right(summary, {{distance * sd, sd}, {0, 1}, {5, 10}});
      }
    }
  }
}

TEST_P(HardCase, NoFiniteStart) {
  const Target distant = walled_normal(2, 100, kFar);
  EXPECT_THAT([&] { summary_of(job(), distant); }, ThrowsMessage<RunError>(HasSubstr("--init")));
}

TEST_P(HardCase, EveryGradientIsCounted) {
  for (const Integrator& integrator : kIntegrators) {
    for (const char* sampler : {"mams", "mchmc"}) {
      Job one = default_job();
      one.chains = 1;
      one.sampler = sampler;
      one.integrator = integrator.name;
      std::int64_t calls = 0;
      // Far enough away to climb.
      const Target far =
          with_hook(independent_normal({1e4, 0}, {1, 3}), precision(), [&](double&) { ++calls; });
      const Summary summary = summary_of(one, far);
      EXPECT_EQ(summary.warmup.gradients_per_chain + summary.sampling.gradients_per_chain, calls);
    }
  }
}

TEST(Rounding, AutoMovesToDoubleAndFloatIsFlagged) {
  struct Case {
    Target target;
    Truth truth;
  };
  for (const Case& each :
       {Case{sharp_logits(), {0.4, std::sqrt(0.24 / (1e7 + 1))}},
        Case{offset_normal(4, 1e8, 0), {0, 1}}, Case{offset_normal(4, 1e8, 1e8), {0, 1}}}) {
    const Summary automatic = summary_of({.chains = 1024, .accuracy = 0.003}, each.target);
    EXPECT_EQ(automatic.job.precision, "double");
    expect_right(automatic, {each.truth});
    EXPECT_THAT(warning_codes(summary_of({.precision = "float"}, each.target)),
                Contains("rounding"));
  }
}

TEST(Rounding, AutoMovesToDoubleWhereFloatOverflows) {
  const Summary summary = summary_of({}, independent_normal({0, 0}, {1e-20, 1}));
  EXPECT_EQ(summary.job.precision, "double");
  expect_right(summary, {{0, 1e-20}, {0, 1}});
}

TEST(Rounding, AutoMovesToDoubleWhereFloatFreezesACoordinate) {
  const ScratchFolder folder;
  const Summary summary = summary_of({.init = folder.write("start.csv", "1e9,0")},
                                     independent_normal({1e9, 0}, {1, 1}));
  EXPECT_EQ(summary.job.precision, "double");
  expect_right(summary, {{1e9, 1}, {0, 1}});
}

TEST(Accuracy, ThatCannotBeMetIsNotWaitedFor) {
  EXPECT_THAT(warning_codes(summary_of({.chains = 64}, infinite_variance())),
              Contains("heavy-tails"));
}

/// From N(0, I), these starts differ by up to 10¹² in ln p.
void expect_posterior(const std::string& name, const char* x, const char* y, Regression model) {
  const auto data = data_file("posteriors/" + name + ".json");
  const auto reference = data_file("posteriors/" + name + ".truth.csv");
  if (!data || !reference) {
    GTEST_SKIP() << "MCHMC_DATA_DIR does not hold the data";
  }
  const NamedArrays arrays = read_named_arrays(*data);
  model.x = arrays.at(x).values;
  model.y = arrays.at(y).values;
  if (arrays.contains("pmualpha")) {
    model.intercept_mean = arrays.at("pmualpha").values[0];
    model.intercept_sd = arrays.at("psalpha").values[0];
    model.slope_mean = arrays.at("pmubeta").values[0];
    model.slope_sd = arrays.at("psbeta").values[0];
  }
  const std::vector<Truth> truth = truth_in(*reference);
  for (const int chains : {256, 4, 1}) {
    for (const std::uint64_t seed : {0, 1, 2}) {
      const Summary summary =
          summary_of({.chains = chains, .seed = seed, .accuracy = chains > 4 ? 0.005 : 0.01},
                     regression(model));
      SCOPED_TRACE(fmt::format("{} chains, seed {}", chains, seed));
      EXPECT_THAT(warning_codes(summary), IsEmpty());
      for (int i = 0; i < 3; ++i) {
        EXPECT_NEAR(summary.parameters[i].mean, truth[i].mean, 0.05 * truth[i].sd);
        EXPECT_NEAR(summary.parameters[i].sd, truth[i].sd, 0.05 * truth[i].sd);
      }
    }
  }
}

TEST(ColdRegression, KidScore) {
  expect_posterior("kid-score", "mom_iq", "kid_score", {.x = {}, .y = {}, .sigma_scale = 2.5});
}

TEST(ColdRegression, Kilpisjarvi) {
  expect_posterior("kilpisjarvi", "x", "y", {});
}

TEST(ColdRegression, Earnings) {
  expect_posterior("earnings", "height", "earn", {});
}

/// With flat priors and x of mean 1000, the posterior is a Student's t whose moments are known.
TEST(ColdRegression, MadeUpData) {
  constexpr int kCases = 100;
  Regression model;
  for (int i = 0; i < kCases; ++i) {
    // The noise is ±50, and is orthogonal to the constant and to x.
    model.x.push_back(1000 + (i < kCases / 2 ? -1 : 1));
    model.y.push_back(7000 + 3 * model.x.back() + (i % 2 == 0 ? 50 : -50));
  }
  const double variance = kCases * 2500.0 / (kCases - 5);  // E σ²
  const double sigma = std::sqrt(kCases * 1250.0) *
                       std::exp(std::lgamma((kCases - 4) / 2.0) - std::lgamma((kCases - 3) / 2.0));
  expect_right(summary_of({.accuracy = 0.005}, regression(model)),
               {{7000, std::sqrt(variance * (1 + 1e6) / kCases)},
                {3, std::sqrt(variance / kCases)},
                {sigma, std::sqrt(variance - square(sigma))}});
}

}  // namespace
}  // namespace mchmc::testing
