// Distributions on an interval.

#include "targets/compiler/graph/values.hpp"
#include "targets/kit/distributions/public_functions.hpp"

namespace mchmc {

using namespace detail;

namespace {

Value uniform_density(Requirements& needs, const Value& y, const Value& lower, const Value& upper) {
  const Value width = upper - lower;
  needs.of_constant(width, kPositive, "the upper bound less the lower");
  // A y that is on neither side of the upper bound is NaN, and stays so.
  const Value beyond = select(y > upper, -HUGE_VAL, without_gradient(y));
  const Value walls = select(y <= upper, select(y >= lower, 0, -HUGE_VAL), beyond);
  return walls - log(width);
}

Value uniform_tail(Requirements& needs, Tail tail, const Value& y, const Value& lower,
                   const Value& upper) {
  needs.positive(upper - lower, "the upper bound less the lower");
  const Value odds_against =
      tail == Tail::kLower ? (upper - y) / (y - lower) : (y - lower) / (upper - y);
  return select(y <= lower, below_support(tail),
                select(y >= upper, above_support(tail), -log1p(odds_against)));
}

Value uniform_draw(const RandomArguments& given, const Value& low, const Value& high) {
  const Value width = given.positive(high - low, "the high bound less the low one");
  return low + width * uniform_variates(width.shape());
}

const Family& kUniformFamily = registered(
    {"uniform", "reals, reals, reals", uniform_density, tails_from(uniform_tail), uniform_draw});

Value beta_density(Requirements& needs, const Value& y, const Value& a, const Value& b) {
  needs.of_constant(y, kProbability, "y");
  needs.of_constant(a, kPositive, "a");
  needs.of_constant(b, kPositive, "b");
  return log_of_power(log(y), a - 1) + log_of_power(log1m(y), b - 1) - log_beta(a, b);
}

Value beta_tail(Requirements& needs, Tail tail, const Value& y, const Value& a, const Value& b) {
  needs.of_constant(y, kProbability, "y");
  needs.of_constant(a, kPositive, "a");
  needs.of_constant(b, kPositive, "b");
  return log_beta_tail(tail, a, b, y, 1 - y);
}

Value beta_draw(const RandomArguments& given, const Value& a, const Value& b) {
  return beta_variates(given, joint_shape({a, b}), a, b);
}

const Family& kBetaFamily =
    registered({"beta", "reals, reals, reals", beta_density, tails_from(beta_tail), beta_draw});

}  // namespace

MCHMC_DEFINE_DENSITY(uniform_lpdf, kUniformFamily, y, lower, upper);
MCHMC_DEFINE_TAILS(uniform, kUniformFamily, y, lower, upper);
MCHMC_DEFINE_RNG(uniform_rng, kUniformFamily, low, high);

MCHMC_DEFINE_PLAIN_DENSITY(beta_lpdf, kBetaFamily, y, a, b);
MCHMC_DEFINE_TAILS(beta, kBetaFamily, y, a, b);
MCHMC_DEFINE_RNG(beta_rng, kBetaFamily, a, b);

}  // namespace mchmc
