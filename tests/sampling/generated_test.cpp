// Generated quantities in a run: their figures, and what they must leave alone.

#include <gmock/gmock.h>

#include <numbers>

#include <mchmc/mchmc.hpp>
#include "host/job/options.hpp"
#include "host/models/bound_model.hpp"
#include "tests/support/ensembles.hpp"
#include "tests/support/runs.hpp"

namespace mchmc::testing {
namespace {

using ::testing::ElementsAre;
using ::testing::HasSubstr;

/// One observation 3 of unit sd and the prior N(0, 1) give mu the posterior N(1.5, ½).
Value observed_mean(Model& m) {
  Value mu = m.scalar("mu");
  m += normal_lpdf(mu, 0, 1);
  m += normal_lpdf(3, mu, 1);
  return mu;
}

void predictive_model(Model& m) {
  const Value mu = observed_mean(m);
  m.generate("y_rep", normal_rng(mu, std::vector<double>{1, 2}));
  m.generate("log_lik", normal_lpdf(3, mu, 1));
  m.report("twice", 2 * mu);
}

/// With r = 3 − mu, log_lik is a constant less r²/2, and Var r² = 4·1.5²·½ + 2·(½)².
std::vector<Truth> predictive_truth() {
  const double log_lik = -std::log(2 * std::numbers::pi) / 2 - (2.25 + 0.5) / 2;
  return {{1.5, std::sqrt(0.5)},
          {3, std::sqrt(2)},
          {1.5, std::sqrt(1.5)},
          {1.5, std::sqrt(4.5)},
          {log_lik, std::sqrt(5) / 2}};
}

Summary on_cpu(Job job, const LogDensity& model) {
  job.backend = "cpu";
  return sample(job, model);
}

TEST(GeneratedValues, MatchTheirClosedFormsWithAnyChainsAndWeights) {
  for (const Job& job : {Job{}, Job{.chains = 1}, Job{.chains = 5}, Job{.sampler = "mclmc"},
                         Job{.chains = 20000,
                         .steps = 6,
                         .warmup = 60,
                         .step_size = 0.5,
                         .decoherence_length = 1}}) {
    const Summary summary = on_cpu(job, predictive_model);
    SCOPED_TRACE(to_table(summary));
    expect_within_errors(summary, predictive_truth());
    EXPECT_GE(summary.generated_points,
              std::min<std::int64_t>(4000, summary.steps * *summary.job.chains));
    EXPECT_LE(summary.generated_points, 8192);
    const Parameter& y = summary.parameters[3];
    EXPECT_LT(y.mcse_mean, 0.025 * y.sd);
    EXPECT_TRUE(*summary.job.chains < 32 ? std::isnan(y.rhat) : std::abs(y.rhat - 1) < 0.02)
        << y.rhat;
    // A normal's 5% quantile has 2.1 times the error of its mean.
    EXPECT_NEAR(y.q05, 1.5 - 1.645 * std::sqrt(4.5), 4 * 2.1 * y.mcse_mean);
    EXPECT_NEAR(y.q95, 1.5 + 1.645 * std::sqrt(4.5), 4 * 2.1 * y.mcse_mean);
  }
}

TEST(GeneratedValues, HaveErrorsThatAllowForCorrelatedPoints) {
  // Each copy is a mean of its own, from chains that move slowly.
  constexpr int kCopies = 200;
  const auto model = [](Model& m) {
    const Value x = m.vector("x", kCopies);
    m += normal_lpdf(x, 0, 1);
    m.generate("copy", x);
  };
  const Summary summary = on_cpu(
      {.chains = 64, .steps = 100, .warmup = 0, .step_size = 1, .decoherence_length = 5}, model);
  double squares = 0;
  for (int i = kCopies; i < 2 * kCopies; ++i) {
    const Parameter& copy = summary.parameters[i];
    squares += std::pow(copy.mean / copy.mcse_mean, 2);
    EXPECT_LT(copy.ess, summary.generated_points / 10);
  }
  EXPECT_NEAR(squares / kCopies, 1, 4 * std::sqrt(2.0 / kCopies));
}

TEST(GeneratedValues, ChangeNeitherTheChainsNorTheEndOfTheRun) {
  const auto plain = [](Model& m) { m.report("twice", 2 * observed_mean(m)); };
  for (const Job& sampling : {Job{}, Job{.chains = 3}, Job{.sampler = "mclmc"}}) {
    const Job job = detail::overridden(sampling, {.accuracy = 0.05, .draws = 5, .keep = "mu,lp__"});
    const Summary expected = on_cpu(job, plain);
    Summary found = on_cpu(job, predictive_model);
    EXPECT_EQ(found.steps, expected.steps);
    EXPECT_EQ(found.draws, expected.draws);
    EXPECT_EQ(found.log_densities, expected.log_densities);
    found.parameters.resize(2);
    found.variables.resize(2);
    EXPECT_EQ(to_csv(found), to_csv(expected));
  }
}

TEST(GeneratedValues, ThatAreAmissEarnNotesAndNoWarning) {
  const auto model = [](Model& m) {
    const Value mu = observed_mean(m);
    m.generate("broken", poisson_rng(mu));
    m.generate("wild", cauchy_rng(mu, 1));
    m.generate("count", binomial_rng(10, 0.5));
    m.generate("never", bernoulli_rng(1e-12));
    m.generate("fixed", 7);
    m.generate("nothing", std::vector<double>());
  };
  const Summary summary = on_cpu({}, model);
  EXPECT_THAT(warning_codes(summary), ElementsAre());
  EXPECT_THAT(summary.notes,
              ElementsAre(HasSubstr("no moments: broken;"), HasSubstr("extreme points: wild;"),
                          HasSubstr("never varied: never;")));
  EXPECT_THAT(summary.parameters[1].q50, ::testing::IsNan());
  const Parameter& count = summary.parameters[3];
  EXPECT_THAT((std::array{count.q05, count.q50, count.q95}),
              ElementsAre(::testing::AnyOf(2, 3), 5, ::testing::AnyOf(7, 8)));
  EXPECT_GT(summary.parameters[4].mcse_mean, 0);
  EXPECT_EQ(summary.parameters[5].q95, 7);
  EXPECT_EQ(summary.parameters.size(), 6U);
}

TEST(GeneratedValues, ThatOverflowTheirDrawsEarnANote) {
  const auto model = [](Model& m) { m.generate("vast", 1e39 * observed_mean(m)); };
  EXPECT_THAT(on_cpu({.draws = 4}, model).notes, ElementsAre(HasSubstr("stored in float: vast;")));
  EXPECT_THAT(on_cpu({.precision = "double", .draws = 4}, model).notes, ElementsAre());
}

TEST(GeneratedValues, AreSummarisedAfterASingleStep) {
  for (const int chains : {1, 40}) {
    const Summary summary = on_cpu({.chains = chains, .steps = 1}, predictive_model);
    EXPECT_EQ(summary.generated_points, chains);
    EXPECT_TRUE(std::isfinite(summary.parameters.back().mean));
    EXPECT_EQ(std::isfinite(summary.parameters.back().mcse_mean), chains > 1);
  }
}

class GeneratedDraws : public OnEachBackend {};
MCHMC_ON_EACH_BACKEND(GeneratedDraws);

TEST_P(GeneratedDraws, BelongToTheirPointsAndTheirKeys) {
  const auto model = [](Model& m) {
    const Value x = m.scalar("x", lower(0));
    m += exponential_lpdf(x, 1);
    m.generate("noise", std_normal_rng());
    m.generate("square", x * x);
  };
  const CompiledModel compiled = compile_model({}, model);
  const detail::Generated& generated = detail::target_in(compiled).definition.generated;
  for (const char* sampler : {"mams", "mclmc"}) {
    Job job = {.sampler = sampler,
               .chains = 5,
               .seed = 3,
               .steps = 12,
               .warmup = 0,
               .step_size = 0.3,
               .decoherence_length = 1,
               .backend = GetParam() == detail::BackendKind::kCpu ? "cpu" : "cuda",
               .precision = "double",
               .draws = 12};
    const Summary all = sample(job, compiled);
    ASSERT_THAT(all.drawn_parameters, ElementsAre("x", "noise", "square"));
    std::vector<double> squares;
    double weighted = 0;
    double weights = 0;
    for (int row = 0; row < 60; ++row) {
      const double x = all.draws[3 * row];
      EXPECT_EQ(all.draws[3 * row + 1],
                generated.at(std::vector{0.0}, {3, row / 12, row % 12 + 1})[0]);
      EXPECT_NEAR(all.draws[3 * row + 2], x * x, 1e-12 * x * x);
      EXPECT_NEAR(all.log_densities[row], std::log(x) - x, 1e-10);
      squares.push_back(all.draws[3 * row + 2]);
      const double weight = all.weights.empty() ? 1 : all.weights[row];
      weighted += weight * squares.back();
      weights += weight;
    }
    EXPECT_NEAR(all.parameters[2].mean, weighted / weights, 1e-10);

    job.keep = "square";
    const Summary one = sample(job, compiled);
    EXPECT_EQ(one.draws, squares);
    EXPECT_EQ(one.weights, all.weights);
  }
}

TEST(GeneratingModel, RefusesRandomValuesElsewhereAndNamesThatAreTaken) {
  const auto expect_refusal = [](const char* words, const std::function<void(Model&)>& more) {
    const auto model = [&](Model& m) {
      predictive_model(m);
      more(m);
    };
    EXPECT_THAT([&] { compile_model({}, model); },
                ::testing::ThrowsMessage<InputError>(HasSubstr(words)));
  };
  expect_refusal("the log density depends on a random", [](Model& m) { m += std_normal_rng(); });
  expect_refusal("the reported value 'r' depends",
                 [](Model& m) { m.report("r", poisson_rng(2) + 1); });
  expect_refusal("a bound of the parameter 's'",
                 [](Model& m) { m += -m.scalar("s", lower(std_normal_rng())); });
  expect_refusal("not 'mu'", [](Model& m) { m.generate("mu", 1); });
  expect_refusal("not 'y_rep[1]'", [](Model& m) { m.report("y_rep[1]", 1); });
}

namespace own_functions {

Value normal_rng(const Value& mean, const Value& sd) {
  return mean + sd;
}

}  // namespace own_functions

TEST(GeneratingModel, YieldsToAModelsOwnFunctionsOfTheSameNames) {
  using own_functions::normal_rng;
  const auto model = [](Model& m) { m.report("sum", normal_rng(observed_mean(m), 2)); };
  EXPECT_THAT(compile_model({}, model).constrain({3}).at("sum").values, ElementsAre(5));
}

TEST(GeneratingModel, MapsBetweenPointsAndAllItsVariables) {
  const CompiledModel model = compile_model({}, predictive_model);
  EXPECT_THAT(model.variables(), ElementsAre(VariableInfo{"mu"}, VariableInfo{"twice", {}, true},
                                             VariableInfo{"y_rep", {2}, true, true},
                                             VariableInfo{"log_lik", {}, true, true}));
  const DataArrays values = model.constrain({3});
  EXPECT_DOUBLE_EQ(values.at("log_lik").values[0], -std::log(2 * std::numbers::pi) / 2);
  EXPECT_EQ(values.at("y_rep").values, model.constrain({3}).at("y_rep").values);
  EXPECT_GT(
      std::abs(values.at("y_rep").values[0] - model.constrain({3 + 1e-9}).at("y_rep").values[0]),
      1e-6);
  EXPECT_THAT(model.unconstrain(values), ElementsAre(3));

  const Summary summary = on_cpu({.init_values = values, .steps = 1}, model);
  EXPECT_EQ(summary.variables, model.variables());
  EXPECT_THAT(summary.notes, ElementsAre(HasSubstr("passed over: twice, y_rep, log_lik")));
}

TEST(GeneratingModel, CountsItsDrawsAgainstTheMemory) {
  const auto model = [](Model& m) {
    m.generate("many", observed_mean(m) + std::vector<double>(10000));
  };
  Job job = {.chains = 1000, .backend = "cpu", .draws = 10000};
  EXPECT_THAT([&] { validate(job, model); },
              ::testing::ThrowsMessage<InputError>(HasSubstr("the draws")));
  job.keep = "mu";
  EXPECT_NO_THROW(validate(job, model));
}

}  // namespace
}  // namespace mchmc::testing
