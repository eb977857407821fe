// Distributions on an interval.

#include "targets/compiler/graph/density_call.hpp"
#include "targets/compiler/graph/values.hpp"
#include "targets/kit/distributions/tails.hpp"

namespace mchmc {

using detail::Requirements;
using detail::Tail;

namespace {

Value uniform_tail(Requirements& needs, Tail tail, const Value& y, const Value& lower,
                   const Value& upper) {
  needs.positive(upper - lower, "the upper bound less the lower");
  const Value odds_against =
      tail == Tail::kLower ? (upper - y) / (y - lower) : (y - lower) / (upper - y);
  return select(y <= lower, below_support(tail),
                select(y >= upper, above_support(tail), -log1p(odds_against)));
}

Value beta_tail(Requirements& needs, Tail tail, const Value& y, const Value& a, const Value& b) {
  needs.of_constant(y, detail::kProbability, "y");
  needs.of_constant(a, detail::kPositive, "a");
  needs.of_constant(b, detail::kPositive, "b");
  return log_beta_tail(tail, a, b, y, 1 - y);
}

}  // namespace

template <class>
Value uniform_lpdf(const Argument& y, const Argument& lower, const Argument& upper) {
  const detail::DensityCall call(y);
  const Value width = upper - lower;
  check(width, detail::kPositive, "uniform_lpdf: the upper bound less the lower");
  // A y that is on neither side of the upper bound is NaN, and stays so.
  const Value beyond = select(y > upper, -HUGE_VAL, detail::applied<detail::primitive::Held>(y));
  const Value walls = select(y <= upper, select(y >= lower, 0, -HUGE_VAL), beyond);
  return walls - log(width);
}

Value beta_lpdf(const Value& y, const Value& a, const Value& b) {
  const detail::DensityCall call(y);
  check(y, detail::kProbability, "beta_lpdf: y");
  check(a, detail::kPositive, "beta_lpdf: a");
  check(b, detail::kPositive, "beta_lpdf: b");
  return detail::log_of_power(log(y), a - 1) + detail::log_of_power(log1m(y), b - 1) -
         detail::log_beta(a, b);
}

template detail::OfThree uniform_lpdf<>;

MCHMC_TAILS_2(uniform, lower, upper);
MCHMC_TAILS_2(beta, a, b);

}  // namespace mchmc
