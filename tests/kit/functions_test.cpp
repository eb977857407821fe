// Every function and distribution against known values and finite differences, on every back end.

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <numbers>

#include "host/backend/gpu/cuda_module.hpp"
#include "tests/kit/models.hpp"

namespace mchmc::testing {
namespace {

using detail::BackendKind;
using detail::Precision;
using std::numbers::pi;

struct Known {
  std::vector<double> arguments;
  double value;
};

struct Case {
  const char* name;
  Value (*function)(const Value& x);
  std::vector<Known> known;
};

std::vector<Known> like(double (*reference)(double), const std::vector<double>& points) {
  std::vector<Known> known;
  known.reserve(points.size());
  for (const double x : points) {
    known.push_back({{x}, reference(x)});
  }
  return known;
}

double log_normal(double z) {
  return -z * z / 2 - std::log(2 * pi) / 2;
}

// clang-format off
const std::vector<Case> kCases = {
  {"abs", [](const Value& x) { return abs(x[0]); }, like(std::fabs, {-2, 3})},
  {"sqrt", [](const Value& x) { return sqrt(x[0]); }, like(std::sqrt, {1e-12, 2, 1e30})},
  {"exp", [](const Value& x) { return exp(x[0]); }, like(std::exp, {-80, 0.5, 30})},
  {"expm1", [](const Value& x) { return expm1(x[0]); }, like(std::expm1, {-80, 1e-12, 0.5, 30})},
  {"log", [](const Value& x) { return log(x[0]); }, like(std::log, {1e-15, 0.5, 1e30})},
  {"log1p", [](const Value& x) { return log1p(x[0]); }, like(std::log1p, {-0.875, 1e-12, 1e30})},
  {"tanh", [](const Value& x) { return tanh(x[0]); }, like(std::tanh, {-500, -0.5, 1e-12, 3})},
  {"sin", [](const Value& x) { return sin(x[0]); }, like(std::sin, {-2, 1e-12, 1000})},
  {"cos", [](const Value& x) { return cos(x[0]); }, like(std::cos, {-2, 0, 1000})},
  {"erf", [](const Value& x) { return erf(x[0]); }, like(std::erf, {-40, -0.75, 1e-12, 2.5})},
  {"lgamma", [](const Value& x) { return lgamma(x[0]); }, like(std::lgamma, {1e-12, 0.5, 3.5, 7.75, 8.25, 1e20})},
  {"inv_logit", [](const Value& x) { return inv_logit(x[0]); },
   {{{-60}, std::exp(-60)}, {{std::log(3)}, 0.75}, {{1000}, 1}}},
  {"log1p_exp", [](const Value& x) { return log1p_exp(x[0]); },
   {{{-60}, std::exp(-60)}, {{0}, std::log(2)}, {{1000}, 1000}}},
  {"inverses", [](const Value& x) { return inv(x[0]) + inv_sqrt(x[0]) + inv_square(x[0]); }, {{{4}, 0.8125}}},
  {"other_bases", [](const Value& x) { return exp2(x[0]) + log2(x[1]) + log10(x[2]); }, {{{3, 32, 100}, 15}}},
  {"hypot_and_fma", [](const Value& x) { return fma(hypot(x[0], x[1]), x[0], x[1]); }, {{{3, -4}, 11}}},
  {"extremes", [](const Value& x) { return fmin(x[0], x[1]) + 10 * fmax(x[0], x[1]) + 100 * fdim(x[0], x[1]); },
   {{{1, 2}, 21}, {{3, -1}, 429}}},
  {"extremes_skip_nan", [](const Value& x) { return fmin(sqrt(x[0]), x[0]) + fmax(x[0], sqrt(x[0])); }, {{{-3}, -6}}},
  {"rounding", [](const Value& x) { return x[0] + floor(x[0]) + 10 * ceil(x[0]) + 100 * trunc(x[0]) + 1000 * round(x[0]); },
   {{{2.25}, 2234.25}, {{-2.75}, -3225.75}}},
  {"fmod", [](const Value& x) { return fmod(x[0], x[1]); }, {{{7.5, 2}, 1.5}, {{-7.5, -2}, -1.5}}},
  {"Phi_approx", [](const Value& x) { return Phi_approx(x[0]); }, {{{2}, 1 / (1 + std::exp(-3.75968))}}},
  {"inv_cloglog", [](const Value& x) { return inv_cloglog(x[0]); }, {{{0}, 1 - std::exp(-1)}, {{-50}, std::exp(-50)}}},
  {"log1m", [](const Value& x) { return log1m(x[0]); }, {{{0.75}, -std::log(4)}, {{1e-20}, -1e-20}}},
  {"log1m_exp", [](const Value& x) { return log1m_exp(x[0]); },
   {{{-1e-15}, std::log(1e-15)}, {{std::log(0.25)}, std::log(0.75)}, {{-50}, -std::exp(-50)}}},
  {"log_diff_exp", [](const Value& x) { return log_diff_exp(x[0], x[1]); },
   {{{std::log(5), std::log(2)}, std::log(3)}, {{-1000, -1001}, -1000 + std::log1p(-std::exp(-1))}}},
  {"log1m_inv_logit", [](const Value& x) { return log1m_inv_logit(x[0]); }, {{{std::log(3)}, -std::log(4)}, {{1000}, -1000}}},
  {"log_inv_logit_diff", [](const Value& x) { return log_inv_logit_diff(x[0], x[1]); },
   {{{std::log(3), 0}, -std::log(4)}, {{2000, 1000}, -1000}}},
  {"log_mix", [](const Value& x) { return log_mix(x[0], x[1], x[2]); }, {{{0.25, std::log(8), std::log(4)}, std::log(5)}}},
  {"lmultiply", [](const Value& x) { return lmultiply(x[0], x[1]); }, {{{3, 2}, std::log(8)}, {{0, 2}, 0}}},
  {"lchoose", [](const Value& x) { return lchoose(x[0], x[1]); }, {{{5, 2}, std::log(10)}, {{1e12, 1}, std::log(1e12)}}},
  {"log_factorials", [](const Value& x) { return log_rising_factorial(x[0], x[1]) + 2 * log_falling_factorial(x[0], x[1]); },
   {{{4, 3}, std::log(120 * 24 * 24)}}},
  {"arithmetic", [](const Value& x) { return (x[0] - x[1]) * x[2] / x[1] + -x[0]; }, {{{5, 2, 4}, 1}}},
  {"pow", [](const Value& x) { return pow(x[0], x[1]); }, {{{2, 0.5}, std::sqrt(2)}, {{10, -8}, 1e-8}}},
  {"whole_pow", [](const Value& x) { return pow(x[0], 5) + pow(x[0], -2) + pow(x[0], 0); }, {{{-2}, -30.75}}},
  {"select", [](const Value& x) { return select(x[0] > 0, sqrt(x[0]), square(x[0])); }, {{{4}, 2}, {{-3}, 9}}},
  {"select_inside", [](const Value& x) { return x[0] + sqrt(select(x[0] > 0, x[0], 0)); }, {{{-3}, -3}}},
  {"nan_compares_false", [](const Value& x) { return select(sqrt(x[0]) <= 1, 5, x[0]); }, {{{-3}, -3}}},
  {"comparisons", [](const Value& x) { return select(x[0] <= x[1], x[0], 2 * x[1]) + select(x[0] >= 5, 10, 0); },
   {{{1, 2}, 1}, {{6, 2}, 14}}},
  {"log_sum_exp", [](const Value& x) { return log_sum_exp(x); },
   {{{1000, 1000, 1000}, 1000 + std::log(3)}, {{-1000, 2, -1, 0.5, 3}, 3.3840917012886904}}},
  {"log_sum_exp_of_nothing", [](const Value& x) { return log_sum_exp(log_sum_exp(x[0] - HUGE_VAL, -HUGE_VAL), x[0]); },
   {{{2}, 2}}},
  {"sum_and_dot", [](const Value& x) { return sum(x) * dot(x.head(2), x.tail(2)); }, {{{1, 2, 3}, 48}}},
  {"cumulative_sum", [](const Value& x) { return dot(cumulative_sum(x), x); }, {{{1, 2, 3}, 25}}},
  {"indexing", [](const Value& x) { return sum(square(x[Integers({2, 0, 2})])); }, {{{1, 2, 3}, 19}}},
  {"data_matmul", [](const Value& x) {
     return sum(square(matmul(stack({std::vector{1.0, 2.0}, std::vector{3.0, 4.0}, std::vector{0.0, 1.0}}),
                              stack({x.head(2), x.tail(2)}).column(1))));
   }, {{{9, 2, 9, 3}, 64 + 324 + 9}}},
  {"matmul", [](const Value& x) {
     const Value a = stack({x.head(2), x.tail(2)});
     return matmul(a, transpose(a))(1, 0);
   }, {{{1, 2, 3, 4}, 11}}},
  {"cholesky", [](const Value& x) { return sum(cholesky(stack({x.head(2), x.tail(2)}))); }, {{{4, 2, 10}, 6}}},

  {"normal", [](const Value& x) { return normal_lpdf(x[0], x[1], x[2]); },
   {{{1, 2, 0.5}, log_normal(2) + std::log(2)}, {{1e4, 1, 0.25}, log_normal(39996) + std::log(4)}}},
  {"random_walk", [](const Value& x) { return sum(normal_lpdf(x.tail(2), x.head(2), 1)); },
   {{{1, 3, 2}, log_normal(2) + log_normal(1)}}},
  {"lognormal", [](const Value& x) { return lognormal_lpdf(x[0], x[1], x[2]); },
   {{{std::exp(3), 1, 2}, log_normal(1) - std::log(2) - 3}, {{std::exp(-20), 1, 1}, log_normal(21) + 20}}},
  {"student_t", [](const Value& x) { return student_t_lpdf(x[0], x[1], x[2], x[3]); },
   {{{3, 2, 1, 2}, -1.5 * std::log(3) - std::log(2)}, {{1e12, 2, 1, 1}, -36 * std::log(10)}}},
  {"cauchy", [](const Value& x) { return cauchy_lpdf(x[0], x[1], x[2]); },
   {{{5, 1, 2}, -std::log(10 * pi)}, {{-1e12, 1, 1}, -std::log(1e24 * pi)}}},
  {"exponential", [](const Value& x) { return exponential_lpdf(x[0], x[1]); },
   {{{3, 2}, std::log(2) - 6}, {{1e9, 1e-9}, std::log(1e-9) - 1}}},
  {"gamma", [](const Value& x) { return gamma_lpdf(x[0], x[1], x[2]); },
   {{{0.5, 3, 4}, std::log(8) - 2}, {{1e-12, 0.5, 1}, std::log(1e6 / std::sqrt(pi))}}},
  {"beta", [](const Value& x) { return beta_lpdf(x[0], x[1], x[2]); },
   {{{0.25, 2, 3}, std::log(27.0 / 16)}, {{1e-12, 0.5, 0.5}, std::log(1e6 / pi)}}},
  {"dirichlet", [](const Value& x) { return dirichlet_lpdf(x.head(3), x.tail(3)); },
   {{{0.25, 0.25, 0.5, 1, 2, 3}, std::log(60.0 / 16)}, {{1e-12, 0.5, 0.5, 2, 1, 1}, std::log(6e-12)}}},
  {"bernoulli_logit", [](const Value& x) { return sum(bernoulli_logit_lpmf(std::vector{1.0, 1.0, 0.0}, x[0])); },
   {{{std::log(3)}, std::log(9.0 / 64)}, {{-1000}, -2000}, {{1000}, -1000}}},
  {"binomial_logit", [](const Value& x) { return binomial_logit_lpmf(2, 5, x[0]); },
   {{{std::log(3)}, std::log(90.0 / 1024)}, {{1000}, std::log(10) - 3000}}},
  {"poisson_log", [](const Value& x) { return poisson_log_lpmf(3, x[0]); },
   {{{std::log(2)}, std::log(8.0 / 6) - 2}, {{-1000}, -3000 - std::log(6)}}},
  {"neg_binomial_2_log", [](const Value& x) { return neg_binomial_2_log_lpmf(3, x[0], x[1]); },
   {{{std::log(6), 2}, std::log(4 * 27.0 / 1024)}, {{1000, 1}, -1000}}},
  {"multi_normal", [](const Value& x) { return multi_normal_lpdf(x.head(2), x[2], stack({x.segment(3, 2), x.tail(2)})); },
   {{{3, 8, 1, 4, 2, 10}, log_normal(1) + log_normal(2) - std::log(6)}}},
  {"multi_normal_rows", [](const Value& x) {
     const Value factor = stack({std::vector{2.0, 0.0}, std::vector{1.0, 3.0}});
     return sum(multi_normal_cholesky_lpdf(stack({x.head(2), x.tail(2)}), std::vector{1.0, 1.0}, factor));
   }, {{{3, 8, 2001, 1001}, log_normal(1) + log_normal(2) + log_normal(1000) + log_normal(0) - std::log(36)}}},
};
// clang-format on

/// Reports the function last. It enters ln p as a term of its own or, if `is_inner`, through
/// another function, so that its derivatives are stored and passed back.
detail::Target target_for(const Case& tested, const Known& known, bool is_inner) {
  return traced([&](Model& m) {
    const Value result = m.report(
        "result", tested.function(m.vector("x", static_cast<int>(known.arguments.size()))));
    m += is_inner ? select(result < HUGE_VAL, result, 0) : result;
  });
}

class Function : public ::testing::TestWithParam<Case> {};
INSTANTIATE_TEST_SUITE_P(, Function, ::testing::ValuesIn(kCases),
                         [](const auto& test) { return test.param.name; });

TEST_P(Function, HasItsKnownValuesAndDerivatives) {
  for (const Known& known : GetParam().known) {
    SCOPED_TRACE(fmt::format("at {}", fmt::join(known.arguments, ", ")));
    const double tolerance = 1e-11 * std::abs(known.value);
    for (const bool is_inner : {false, true}) {
      const detail::Target target = target_for(GetParam(), known, is_inner);
      EXPECT_NEAR(evaluated(target, known.arguments).reported.back(), known.value, tolerance);
      expect_gradient_matches_differences(target, known.arguments);
    }
    const auto slopes = [&](bool is_inner) {
      return evaluated(target_for(GetParam(), known, is_inner), known.arguments).gradient[0];
    };
    EXPECT_NEAR(slopes(false), slopes(true), 1e-11 * std::abs(slopes(true)));
  }
}

TEST_P(Function, IsTheSameInFloatAndOnCuda) {
  std::vector<detail::Hardware> others = {{},
                                          {.instruction_set = detail::InstructionSet::kBaseline}};
  if (!detail::cuda_module().obstacle(0)) {
    others.insert(
        others.end(),
        {{BackendKind::kCuda},
         {.kind = BackendKind::kCuda, .precision = Precision::kDouble, .lanes_per_chain = 4}});
  }
  for (const Known& known : GetParam().known) {
    SCOPED_TRACE(fmt::format("at {}", fmt::join(known.arguments, ", ")));
    const detail::Target target = target_for(GetParam(), known, false);
    const Evaluation exact = evaluated(target, known.arguments);
    for (const detail::Hardware& hardware : others) {
      const double tolerance = hardware.precision == Precision::kFloat ? 2e-5 : 1e-11;
      const Evaluation other = evaluated(target, known.arguments, hardware);
      EXPECT_NEAR(other.reported.back(), known.value, tolerance * std::abs(known.value));
      for (std::size_t i = 0; i < exact.gradient.size(); ++i) {
        EXPECT_NEAR(other.gradient[i], exact.gradient[i],
                    tolerance * (1 + std::abs(exact.gradient[i])));
      }
    }
  }
}

TEST(Constants, AreComputedAtOnce) {
  const Value data = std::vector{1.0, 2.0, 4.0};
  EXPECT_EQ(dot(cumulative_sum(data), data[Integers({2, 1, 0})]).number(), 17);
  EXPECT_EQ(matmul(stack({data, 2 * data}), data)[1].integer(), 42);
  EXPECT_NEAR(normal_lpdf(data, 2, 1)[2].number(), log_normal(2), 1e-15);
}

TEST(Constants, AreExactWhereTheyMayServeAsSizes) {
  EXPECT_EQ(log10(Value(1000)).integer(), 3);
  EXPECT_EQ(log2(exp2(Value(29))).integer(), 29);
  EXPECT_EQ(cbrt(Value(-343)).integer(), -7);
  EXPECT_EQ(tgamma(Value(7)).integer(), 720);
  EXPECT_EQ(fmod(Value(49), 49).integer(), 0);
  EXPECT_EQ(round(Value(-2.5)).integer(), -3);
}

TEST(Logarithms, OfNothingAreRight) {
  EXPECT_EQ(lmultiply(0, 0).number(), 0);
  EXPECT_EQ(lchoose(3, 4).number(), -HUGE_VAL);
  EXPECT_EQ(log_diff_exp(-HUGE_VAL, -HUGE_VAL).number(), -HUGE_VAL);
  EXPECT_EQ(log_diff_exp(2, 2).number(), -HUGE_VAL);
  EXPECT_TRUE(std::isnan(log_diff_exp(1, 2).number()));
  EXPECT_EQ(inv_Phi(0).number(), -HUGE_VAL);
  EXPECT_EQ(inv_Phi(1).number(), HUGE_VAL);
}

TEST(Support, AParameterOutsideItIsRejected) {
  const std::vector<Value (*)(const Value&)> densities = {
      [](const Value& x) { return exponential_lpdf(x, 1); },
      [](const Value& x) { return gamma_lpdf(x, 1, 1); },
      [](const Value& x) { return lognormal_lpdf(x, 0, 1); },
      [](const Value& x) { return beta_lpdf(x, 1, 1); },
      [](const Value& x) {
        return dirichlet_lpdf(stack({-x, square(x)}), 1);
      },
      [](const Value& x) { return normal_lpdf(0, 0, x); },
      [](const Value& x) { return student_t_lpdf(0, x, 0, 1); }};
  for (const auto density : densities) {
    const detail::Target target = traced([&](Model& m) { m += density(m.scalar("x")); });
    EXPECT_FALSE(std::isfinite(evaluated(target, {-0.5}).log_density));
  }
}

TEST(WithGradient, ReplacesTheAutomaticOne) {
  const detail::Target target = traced([](Model& m) {
    const Value x = m.vector("x", 2);
    m += 2 * with_gradient(dot(x, x), {{3 * x, std::vector{5.0, 7.0}}});
  });
  const Evaluation result = evaluated(target, {1, 2});
  EXPECT_EQ(result.log_density, 10);
  EXPECT_EQ(result.gradient, (std::vector{30.0, 42.0}));
}

TEST(LongRecursions, AreTracedAndFreedWithoutRecursion) {
  const detail::Target target = traced([](Model& m) {
    const Value x = m.scalar("x");
    Value state = x;
    for (int t = 0; t < 200000; ++t) {
      state = state + x;
    }
    m += square(state);
  });
  EXPECT_EQ(evaluated(target, {1}).gradient[0], 2 * 200001.0 * 200001);
}

}  // namespace
}  // namespace mchmc::testing
