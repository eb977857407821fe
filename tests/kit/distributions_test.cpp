// The univariate distributions at the edges of their domains, outside them, and in their other
// forms.

#include <gmock/gmock.h>

#include <numbers>

#include <mchmc/errors.hpp>
#include "tests/kit/univariate.hpp"
#include "tests/support/program.hpp"

namespace mchmc::testing {
namespace {

class Univariate : public ::testing::TestWithParam<UnivariateFamily> {
 protected:
  static std::vector<double> with_argument(std::size_t k, double value) {
    std::vector<double> point = GetParam().valid;
    point[k] = value;
    return point;
  }

  /// The least and the greatest y that the tails take.
  static std::vector<double> ends() {
    const char domain = GetParam().domains[0];
    return {domain == '.' ? -HUGE_VAL : 0, domain == 'p' ? 1 : HUGE_VAL};
  }
};

INSTANTIATE_TEST_SUITE_P(, Univariate, ::testing::ValuesIn(kUnivariateFamilies),
                         [](const auto& test) { return test.param.name; });

TEST_P(Univariate, HasACdfThatIsWhatTheUpperTailLeaves) {
  const UnivariateFamily& family = GetParam();
  EXPECT_NEAR(family.cdf.at(family.valid), -std::expm1(family.lccdf.at(family.valid)), 1e-14);
}

// An open side of a truncation or of a censoring interval is such an end.
TEST_P(Univariate, HasTailsThatAreAllOrNothingAtTheEnds) {
  const UnivariateFamily& family = GetParam();
  const detail::Target target = traced([&](Model& m) {
    const Value x = m.vector("x", static_cast<int>(family.valid.size()));
    const auto at = [&](const KitFunction& function, double y) {
      std::vector<Value> arguments = {y};
      for (std::size_t k = 1; k < family.valid.size(); ++k) {
        arguments.push_back(k < family.counts ? Value(family.valid[k]) : x[k]);
      }
      return function(arguments);
    };
    m += x[0];
    m += log_diff_exp(at(family.lcdf, ends()[1]), at(family.lcdf, ends()[0]));
    m += log_diff_exp(at(family.lccdf, ends()[0]), at(family.lccdf, ends()[1]));
  });
  const Evaluation whole = evaluated(target, family.valid);
  EXPECT_EQ(whole.log_density, family.valid[0]);
  EXPECT_THAT(std::vector(whole.gradient.begin() + 1, whole.gradient.end()), ::testing::Each(0));
  EXPECT_EQ(family.lcdf.at(with_argument(0, ends()[0])), -HUGE_VAL);
  EXPECT_EQ(family.lccdf.at(with_argument(0, ends()[1])), -HUGE_VAL);
}

TEST_P(Univariate, RefusesConstantsAndRejectsParametersOutsideTheDomain) {
  const UnivariateFamily& family = GetParam();
  std::vector<std::vector<double>> points = {family.valid};
  for (std::size_t k = 0; k < family.domains.size(); ++k) {
    if (family.domains[k] != '.') {
      points.push_back(with_argument(k, -0.5));
      points.push_back(with_argument(k, -4));
    }
    if (family.domains[k] == 'p') {
      points.push_back(with_argument(k, 1.5));
    }
  }
  std::vector<KitCalls> all;
  for (const KitFunction& function : {family.log_density, family.lcdf, family.lccdf, family.cdf}) {
    all.push_back({function, family.counts, points});
  }
  const std::vector<std::vector<KitResult>> results = results_of(all);
  for (std::size_t f = 0; f < all.size(); ++f) {
    EXPECT_TRUE(std::isfinite(results[f][0].value));
    for (std::size_t i = 1; i < points.size(); ++i) {
      SCOPED_TRACE(::testing::PrintToString(points[i]));
      EXPECT_THROW(all[f].function.at(points[i]), InputError) << "function " << f;
      // A mixture would absorb −∞.
      EXPECT_TRUE(std::isnan(results[f][i].value)) << "function " << f;
    }
  }
}

TEST(Counts, HaveTheRightMassWhereTheyAreCertain) {
  const auto results = results_of({{&poisson_lpmf<>, 1, {{0, 0}}},
                                   {&bernoulli_lpmf<>, 1, {{0, 0}, {1, 1}}},
                                   {&binomial_lpmf<>, 2, {{0, 5, 0}, {5, 5, 1}, {0, 0, 0.5}}}});
  const std::vector<std::vector<double>> slopes = {{-1}, {-1, 1}, {-5, 5, 0}};
  for (std::size_t f = 0; f < slopes.size(); ++f) {
    for (std::size_t i = 0; i < slopes[f].size(); ++i) {
      EXPECT_NEAR(results[f][i].value, 0, 1e-14);
      EXPECT_DOUBLE_EQ(results[f][i].slopes.back(), slopes[f][i]);
    }
  }
  EXPECT_EQ(poisson_lccdf(0, 0).number(), -HUGE_VAL);
  EXPECT_EQ(binomial_lcdf(2, 5, 0).number(), 0);
  EXPECT_EQ(binomial_lccdf(2, 5, 1).number(), 0);
  EXPECT_EQ(binomial_lcdf(5, 5, 1).number(), 0);
  EXPECT_EQ(neg_binomial_2_lccdf(-1, 2, 3).number(), 0);
}

TEST(Counts, MustBeWholeAndWithinTheTrials) {
  EXPECT_THROW(poisson_lpmf(1.5, 1), InputError);
  EXPECT_THROW(poisson_lcdf(1.5, 1), InputError);
  EXPECT_THROW(bernoulli_lpmf(2, 0.5), InputError);
  EXPECT_THROW(binomial_lpmf(4, 3, 0.5), InputError);
  EXPECT_THROW(beta_binomial_lpmf(4, 3, 1, 1), InputError);
  EXPECT_THROW(beta_binomial_lcdf(4, 1e9, 1, 1), InputError);
  EXPECT_THROW(traced([](Model& m) { m += beta_binomial_lcdf(m.scalar("y"), 3, 1, 1); }),
               InputError);
  for (const auto& results : results_of({{&poisson_log_lpmf, 0, {{-0.5, 1}}},
                                         {&bernoulli_logit_lpmf, 0, {{2, 1}}},
                                         {&binomial_lpmf<>, 0, {{3.5, 3, 0.5}}}})) {
    EXPECT_FALSE(std::isfinite(results[0].value));
  }
}

TEST(Support, EndsWhereItShould) {
  for (const Value& impossible :
       {poisson_lpmf(1, 0), bernoulli_lpmf(1, 0), binomial_lpmf(4, 5, 1), uniform_lpdf(3, 0, 2),
        uniform_lpdf(-1, 0, 2), pareto_lpdf(-1, 1, 2), pareto_lpdf(0.5, 1, 2),
        weibull_lpdf(0, 2, 1), von_mises_lcdf(-std::numbers::pi, 0, 1)}) {
    EXPECT_EQ(impossible.number(), -HUGE_VAL);
  }
  EXPECT_DOUBLE_EQ(uniform_lpdf(2, 0, 2).number(), -std::numbers::ln2);
  EXPECT_DOUBLE_EQ(pareto_lpdf(1, 1, 2).number(), std::numbers::ln2);
  EXPECT_DOUBLE_EQ(weibull_lpdf(0, 1, 2).number(), -std::numbers::ln2);
  EXPECT_NEAR(chi_square_lpdf(0, 2).number(), -std::numbers::ln2, 1e-14);
  EXPECT_NEAR(beta_lpdf(0, 1, 2).number(), std::numbers::ln2, 1e-14);
  EXPECT_NEAR(beta_lpdf(1, 2, 1).number(), std::numbers::ln2, 1e-14);
  EXPECT_NEAR(dirichlet_lpdf(std::vector{0.0, 1.0}, std::vector{1.0, 2.0}).number(),
              std::numbers::ln2, 1e-14);
}

TEST(Support, DoesNotHideAZeroRateOrANaN) {
  for (const auto& results : results_of({{&exponential_lpdf, 0, {{1, 0}}},
                                         {&gamma_lpdf, 0, {{1, 2, 0}, {0, 2, 1}}},
                                         {&inv_gamma_lpdf<>, 0, {{1, 2, 0}}},
                                         {&weibull_lpdf<>, 0, {{2, 0, 1}}},
                                         {&pareto_lpdf<>, 0, {{2, 0, 1}, {2, 1, 0}, {NAN, 1, 1}}},
                                         {&uniform_lpdf<>, 0, {{NAN, 0, 1}}},
                                         {&neg_binomial_lpmf<>, 1, {{1, 2, 0}}},
                                         {&neg_binomial_2_lpmf<>, 1, {{1, 0, 2}}}})) {
    for (const KitResult& result : results) {
      EXPECT_TRUE(std::isnan(result.value));
    }
  }
}

TEST(VonMises, WrapsAroundAndIsUniformWithoutConcentration) {
  constexpr double kTurn = 2 * std::numbers::pi;
  EXPECT_NEAR(von_mises_lcdf(1 - 2 * kTurn, 3, 2).number(), von_mises_lcdf(1, 3, 2).number(),
              1e-13);
  EXPECT_NEAR(von_mises_lpdf(1, 3, 0).number(), -std::log(kTurn), 1e-14);
  EXPECT_NEAR(von_mises_cdf(1, 0, 0).number(), 0.5 + 1 / kTurn, 1e-14);
}

TEST(LargeShapes, HaveTailsAtTheMean) {
  // Ramanujan's expansion, whose next term is below 10⁻¹⁵.
  constexpr double kShape = 1e9;
  const double expected = 0.5 + 1 / (3 * std::sqrt(2 * std::numbers::pi * kShape));
  EXPECT_NEAR(gamma_cdf(kShape, kShape, 1).number(), expected, 1e-9);
  EXPECT_NEAR(beta_cdf(0.5, kShape, kShape).number(), 0.5, 1e-9);
}

TEST(LinkedForms, AreThePlainOnesOfTheInverseLink) {
  const Value x = stack({std::vector{1.0, 2.0}, std::vector{-1.0, 0.5}, std::vector{0.0, 3.0}});
  const Value slopes = std::vector{0.5, -0.25};
  const Value linear = std::vector{0.75, 0.125, 0.0};
  const Value y = std::vector{1.0, 0.0, 1.0};
  const std::vector<std::pair<Value, Value>> pairs = {
      {normal_id_glm_lpdf(y, x, 0.75, slopes, 2), normal_lpdf(y, linear, 2)},
      {normal_id_glm_lpdf(y, x[1], y, slopes, 2), normal_lpdf(y, y - 0.625, 2)},
      {bernoulli_logit_glm_lpmf(y, x, 0.75, slopes), bernoulli_lpmf(y, inv_logit(linear))},
      {binomial_logit_glm_lpmf(y, 4, x, 0.75, slopes), binomial_lpmf(y, 4, inv_logit(linear))},
      {poisson_log_glm_lpmf(y, x, 0.75, slopes), poisson_lpmf(y, exp(linear))},
      {neg_binomial_2_log_glm_lpmf(y, x, 0.75, slopes, 3), neg_binomial_2_lpmf(y, exp(linear), 3)}};
  for (const auto& [linked, plain] : pairs) {
    ASSERT_EQ(linked.shape(), y.shape());
    EXPECT_LT(sum(abs(linked - plain)).number(), 1e-14);
  }
}

// The posterior reaches so far into the tail that 1 − erf is 0.
TEST(KnownCase, ANormalSeenOnlyInItsTailIsRight) {
  const std::string folder = MCHMC_SOURCE_DIR "/tests/cases/normal-tail/";
  const Exit exit = shell(ScratchFolder(), "mchmc run '" + folder + "model.hpp' --json --data '" +
                                               folder + "data.json'");
  ASSERT_EQ(exit.status, 0) << exit.err;
  const nlohmann::json summary = exit.json();
  const nlohmann::json expected = nlohmann::json::parse(contents_of(folder + "expected.json"));
  EXPECT_THAT(summary.at("warnings"), ::testing::IsEmpty());
  ASSERT_EQ(summary.at("parameters").size(), 2);
  constexpr double kErrorOfTruth = 0.003;
  for (const nlohmann::json& found : summary.at("parameters")) {
    const nlohmann::json& truth = expected.at("parameters").at(found.at("name").get<std::string>());
    const double sd = truth.at("sd");
    for (const std::string figure : {"mean", "sd"}) {
      const double error = std::hypot(found.at("mcse_" + figure).get<double>(), kErrorOfTruth * sd);
      EXPECT_NEAR(found.at(figure).get<double>(), truth.at(figure).get<double>(),
                  std::min(5 * error, 0.1 * sd))
          << figure << " of " << found.at("name");
    }
  }
}

}  // namespace
}  // namespace mchmc::testing
