// The random functions of one variable, against their distribution functions.

#include <algorithm>
#include <numbers>

#include "tests/kit/generating.hpp"

namespace mchmc::testing {
namespace {

using RealFunction = std::function<double(double)>;

constexpr int kScalarVariates = 40000;

/// The formula is given a vector of zeros that is no constant.
std::vector<double> sorted_variates(const RandomFormula& formula) {
  std::vector<double> variates = variates_of(
      [&](const Value& zero) { return formula(zero + std::vector<double>(kScalarVariates)); })[0];
  EXPECT_EQ(variates.size(), kScalarVariates);
  EXPECT_EQ(std::ranges::count_if(variates, [](double x) { return std::isnan(x); }), 0);
  std::ranges::sort(variates);
  return variates;
}

void expect_share_up_to(const std::vector<double>& sorted, double limit, double chance) {
  const auto below = static_cast<double>(std::ranges::upper_bound(sorted, limit) - sorted.begin());
  const double error = std::sqrt(std::max(chance * (1 - chance), 0.0) * kScalarVariates);
  EXPECT_NEAR(below, chance * kScalarVariates, kMostErrorsOfVariates * error + 1) << "at " << limit;
}

void expect_cdf(const char* name, const RandomFormula& formula, const RealFunction& cdf) {
  SCOPED_TRACE(name);
  const std::vector<double> sorted = sorted_variates(formula);
  for (const double share : {0.002, 0.02, 0.1, 0.3, 0.5, 0.7, 0.9, 0.98, 0.998}) {
    const double limit = sorted[std::lround(share * kScalarVariates)];
    expect_share_up_to(sorted, limit, cdf(limit));
  }
}

void expect_log_pmf(const char* name, const RandomFormula& formula, const RealFunction& log_pmf) {
  expect_cdf(name, formula, [&](double count) {
    EXPECT_EQ(count, std::floor(count));
    double chance = 0;
    for (int k = 0; k <= count; ++k) {
      chance += std::exp(log_pmf(k));
    }
    return chance;
  });
}

double unit_normal_cdf(double z) {
  return std::erfc(-z / std::numbers::sqrt2) / 2;
}

/// By the midpoint rule, for a density that lacks its constant.
RealFunction cdf_of_density(const RealFunction& density, double low, double high) {
  return [=](double limit) {
    constexpr int kCells = 4000;
    const auto area_to = [&](double end) {
      const double width = (end - low) / kCells;
      double area = 0;
      for (int cell = 0; cell < kCells; ++cell) {
        area += width * density(low + (cell + 0.5) * width);
      }
      return area;
    };
    return area_to(limit) / area_to(high);
  };
}

RealFunction binomial_log_chances(double n, double p) {
  return [=](double k) {
    return std::lgamma(n + 1) - std::lgamma(k + 1) - std::lgamma(n - k + 1) + k * std::log(p) +
           (n - k) * std::log1p(-p);
  };
}

RealFunction poisson_log_chances(double rate) {
  return [=](double k) { return k * std::log(rate) - rate - std::lgamma(k + 1); };
}

TEST(RandomReals, FollowTheirLocationsAndScales) {
  expect_cdf(
      "normal", [](const Value& z) { return normal_rng(z + 1, 2); },
      [](double x) { return unit_normal_cdf((x - 1) / 2); });
  expect_cdf(
      "lognormal", [](const Value& z) { return lognormal_rng(1, z + 2); },
      [](double x) { return unit_normal_cdf((std::log(x) - 1) / 2); });
  expect_cdf(
      "student", [](const Value& z) { return student_t_rng(2, z + 1, 3); },
      [](double x) { return 0.5 + (x - 1) / 2 / std::sqrt(18 + (x - 1) * (x - 1)); });
  expect_cdf(
      "cauchy", [](const Value& z) { return cauchy_rng(z + 1, 2); },
      [](double x) { return 0.5 + std::atan((x - 1) / 2) / std::numbers::pi; });
  expect_cdf(
      "laplace", [](const Value& z) { return double_exponential_rng(z + 1, 2); },
      [](double x) { return 0.5 + std::copysign(std::expm1(-std::abs(x - 1) / 2) / 2, x - 1); });
  expect_cdf(
      "logistic", [](const Value& z) { return logistic_rng(z + 1, 2); },
      [](double x) { return 1 / (1 + std::exp((1 - x) / 2)); });
  expect_cdf(
      "gumbel", [](const Value& z) { return gumbel_rng(z + 1, 2); },
      [](double x) { return std::exp(-std::exp((1 - x) / 2)); });
  expect_cdf(
      "uniform", [](const Value& z) { return uniform_rng(z - 1, 4); },
      [](double x) { return (x + 1) / 5; });
  const auto skewed = [](double x) {
    return std::exp(-(x - 1) * (x - 1) / 8) * unit_normal_cdf(-3 * (x - 1) / 2);
  };
  expect_cdf(
      "skew", [](const Value& z) { return skew_normal_rng(1, 2, z - 3); },
      cdf_of_density(skewed, -15, 8));
  for (const double kappa : {0.0, 0.3, 5.0}) {
    expect_cdf(
        "von Mises", [=](const Value& z) { return von_mises_rng(z + 1, kappa); },
        cdf_of_density([=](double x) { return std::exp(kappa * std::cos(x - 1)); },
                       1 - std::numbers::pi, 1 + std::numbers::pi));
  }
}

TEST(RandomReals, FollowTheirShapes) {
  const auto gamma_of_three = [](double x) { return 1 - std::exp(-x) * (1 + x + x * x / 2); };
  expect_cdf(
      "exponential", [](const Value& z) { return exponential_rng(z + 2); },
      [](double x) { return -std::expm1(-2 * x); });
  expect_cdf(
      "gamma", [](const Value& z) { return gamma_rng(3, z + 2); },
      [&](double x) { return gamma_of_three(2 * x); });
  expect_cdf(
      "inverse gamma", [](const Value& z) { return inv_gamma_rng(z + 3, 2); },
      [&](double x) { return 1 - gamma_of_three(2 / x); });
  expect_cdf(
      "chi square", [](const Value& z) { return chi_square_rng(z + 1); },
      [](double x) { return std::erf(std::sqrt(x / 2)); });
  expect_cdf(
      "weibull", [](const Value& z) { return weibull_rng(z + 3, 2); },
      [](double x) { return -std::expm1(-std::pow(x / 2, 3)); });
  expect_cdf(
      "pareto", [](const Value& z) { return pareto_rng(z + 2, 3); },
      [](double x) { return 1 - std::pow(2 / x, 3); });
  expect_cdf(
      "beta", [](const Value& z) { return beta_rng(z + 2, 3.5); },
      cdf_of_density([](double x) { return x * std::pow(1 - x, 2.5); }, 0, 1));
}

TEST(RandomReals, HoldAtExtremeArguments) {
  const auto scaled_normal = [](double mean, double sd) {
    return [=](double x) { return unit_normal_cdf((x - mean) / sd); };
  };
  expect_cdf(
      "gamma", [](const Value& z) { return gamma_rng(z + 1e18, 1); }, scaled_normal(1e18, 1e9));
  expect_cdf(
      "student", [](const Value& z) { return student_t_rng(1e200, z, 1); }, unit_normal_cdf);
  expect_cdf(
      "von Mises", [](const Value& z) { return von_mises_rng(z, 1e300); },
      scaled_normal(0, 1e-150));
  expect_cdf(
      "poisson", [](const Value& z) { return poisson_rng(z + 1e20); }, scaled_normal(1e20, 1e10));
  expect_cdf(
      "binomial", [](const Value& z) { return binomial_rng(1e18, z + 0.9); },
      scaled_normal(9e17, 3e8));
  expect_log_pmf(
      "rare", [](const Value& z) { return binomial_rng(1e300, z + 5e-299); },
      poisson_log_chances(50));

  // Near 0, a gamma variate of the shape a lies below x with the chance x^a/Γ(a + 1).
  const auto tiny = sorted_variates([](const Value& z) { return gamma_rng(z + 1e-3, 1); });
  for (const double x : {1e-300, 1e-100, 1e-10}) {
    expect_share_up_to(tiny, x, std::pow(x, 1e-3) / std::tgamma(1 + 1e-3));
  }
  // Both of its gamma variates would underflow.
  expect_share_up_to(sorted_variates([](const Value& z) { return beta_rng(z + 1e-200, 3e-200); }),
                     0.5, 0.75);
}

TEST(RandomCounts, FollowTheirChances) {
  const double log_odds = std::log(0.3 / 0.7);
  expect_log_pmf(
      "bernoulli", [](const Value& z) { return bernoulli_rng(z + 0.3); },
      binomial_log_chances(1, 0.3));
  expect_log_pmf(
      "logit", [=](const Value& z) { return bernoulli_logit_rng(z - log_odds); },
      binomial_log_chances(1, 0.7));
  const Value x = transpose(
      stack({std::vector<double>(kScalarVariates, 1), std::vector<double>(kScalarVariates, 2)}));
  expect_log_pmf(
      "glm",
      [&](const Value& z) {
        return bernoulli_logit_glm_rng(x, log_odds - 1, stack({3, z[0] - 1}));
      },
      binomial_log_chances(1, 0.3));
  for (const double trials : {7, 49, 120, 5000}) {
    for (const double chance : {0.01, 0.5, 0.8}) {
      expect_log_pmf(
          "binomial", [=](const Value& z) { return binomial_rng(trials, z + chance); },
          binomial_log_chances(trials, chance));
    }
  }
  for (const double rate : {0.01, 3.0, 23.9, 24.0, 40.0, 3000.0}) {
    expect_log_pmf(
        "poisson", [=](const Value& z) { return poisson_rng(z + rate); },
        poisson_log_chances(rate));
  }
  expect_log_pmf(
      "poisson log", [](const Value& z) { return poisson_log_rng(z + 2); },
      poisson_log_chances(std::exp(2)));
}

TEST(RandomCounts, AreMixedAfreshForEachEntry) {
  // Beta(2, 1) gives each count of 9 trials a chance in proportion to k + 1.
  expect_log_pmf(
      "beta binomial", [](const Value& z) { return beta_binomial_rng(z + 9, 2, 1); },
      [](double k) { return std::log((k + 1) / 55); });
  const auto of_mean_six = [](double k) {
    return std::lgamma(k + 1.5) - std::lgamma(1.5) - std::lgamma(k + 1) + 1.5 * std::log(0.2) +
           k * std::log(0.8);
  };
  expect_log_pmf(
      "shape and rate", [](const Value& z) { return neg_binomial_rng(1.5, z + 0.25); },
      of_mean_six);
  expect_log_pmf(
      "mean", [](const Value& z) { return neg_binomial_2_rng(z + 6, 1.5); }, of_mean_six);
  expect_log_pmf(
      "log mean", [](const Value& z) { return neg_binomial_2_log_rng(z + std::log(6), 1.5); },
      of_mean_six);
}

TEST(RandomCounts, AreCertainAtTheEdges) {
  const auto edges = [](const Value& z) {
    return stack({poisson_rng(z), binomial_rng(0, z + 0.5), binomial_rng(7, z),
                  binomial_rng(7, z + 1), bernoulli_logit_rng(z + HUGE_VAL),
                  poisson_log_rng(z - HUGE_VAL), poisson_rng(z + 1e300) / 1e300});
  };
  EXPECT_THAT(variates_of(edges, 20), ::testing::Each(::testing::Pointwise(
                                          ::testing::DoubleNear(1e-13), {0, 0, 0, 7, 1, 0, 1})));
}

TEST(RandomOrderedCategories, CountFromOne) {
  const Value cutpoints = std::vector<double>{-1, 0.5, 2};
  const auto at_cutpoint = [&](const RealFunction& cdf) {
    return [=](double k) { return k == 4 ? 1 : cdf(cutpoints[std::lround(k) - 1].number() - 0.3); };
  };
  expect_cdf(
      "probit", [&](const Value& z) { return ordered_probit_rng(z + 0.3, cutpoints); },
      at_cutpoint(unit_normal_cdf));
  expect_cdf(
      "logistic", [&](const Value& z) { return ordered_logistic_rng(z + 0.3, cutpoints); },
      at_cutpoint([](double x) { return 1 / (1 + std::exp(-x)); }));
}

TEST(RandomScalars, RefuseConstantsOutsideTheirDomainsAndElseGiveNan) {
  expect_outside_domain("normal_rng", [](const Value& z) { return normal_rng(0, z); });
  expect_outside_domain("normal_rng", [](const Value& z) { return normal_rng(z + HUGE_VAL, 1); });
  expect_outside_domain("student_t_rng", [](const Value& z) { return student_t_rng(z, 0, 1); });
  expect_outside_domain("skew_normal_rng",
                        [](const Value& z) { return skew_normal_rng(0, 1, z + NAN); });
  expect_outside_domain("von_mises_rng", [](const Value& z) { return von_mises_rng(0, z - 1); });
  expect_outside_domain("uniform_rng", [](const Value& z) { return uniform_rng(1, z); });
  expect_outside_domain("exponential_rng", [](const Value& z) { return exponential_rng(z - 1); });
  expect_outside_domain("gamma_rng", [](const Value& z) { return gamma_rng(z, 1); });
  expect_outside_domain("inv_gamma_rng", [](const Value& z) { return inv_gamma_rng(1, z); });
  expect_outside_domain("chi_square_rng", [](const Value& z) { return chi_square_rng(z); });
  expect_outside_domain("weibull_rng", [](const Value& z) { return weibull_rng(z - 1, 1); });
  expect_outside_domain("pareto_rng", [](const Value& z) { return pareto_rng(z, 1); });
  expect_outside_domain("beta_rng", [](const Value& z) { return beta_rng(1, z); });
  expect_outside_domain("bernoulli_rng", [](const Value& z) { return bernoulli_rng(z + 2); });
  expect_outside_domain("bernoulli_logit_rng",
                        [](const Value& z) { return bernoulli_logit_rng(z + NAN); });
  expect_outside_domain("binomial_rng", [](const Value& z) { return binomial_rng(z + 1.5, 0.5); });
  expect_outside_domain("beta_binomial_rng",
                        [](const Value& z) { return beta_binomial_rng(z - 1, 1, 1); });
  expect_outside_domain("poisson_rng", [](const Value& z) { return poisson_rng(z - 1); });
  expect_outside_domain("poisson_log_rng",
                        [](const Value& z) { return poisson_log_rng(z + 1000); });
  expect_outside_domain("neg_binomial_rng", [](const Value& z) { return neg_binomial_rng(1, z); });
  expect_outside_domain("neg_binomial_2_rng",
                        [](const Value& z) { return neg_binomial_2_rng(z - 1, 1); });
  expect_outside_domain("neg_binomial_2_log_rng",
                        [](const Value& z) { return neg_binomial_2_log_rng(0, z); });
  expect_outside_domain("ordered_logistic_rng", [](const Value& z) {
    return ordered_logistic_rng(0, stack({1, z}));
  });
}

}  // namespace
}  // namespace mchmc::testing
