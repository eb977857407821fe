// Distributions of a positive number.

#include "targets/compiler/graph/values.hpp"
#include "targets/kit/distributions/tails.hpp"

namespace mchmc {

using detail::Requirements;
using detail::Tail;

namespace {

Value gamma_log_density(const Value& y, const Value& shape, const Value& rate) {
  return (shape - 1) * log(y) - rate * y + (shape * log(rate) - lgamma(shape));
}

Value exponential_tail(Requirements& needs, Tail tail, const Value& y, const Value& rate) {
  needs.not_negative(y, "y");
  needs.positive(rate, "the rate");
  const Value upper = -rate * y;
  return tail == Tail::kUpper ? upper : log1m_exp(upper);
}

Value gamma_tail(Requirements& needs, Tail tail, const Value& y, const Value& shape,
                 const Value& rate) {
  needs.of_constant(y, detail::kNotNegative, "y");
  needs.of_constant(shape, detail::kPositive, "the shape");
  needs.positive(rate, "the rate");
  return log_gamma_tail(tail, shape, rate * y);
}

Value inv_gamma_tail(Requirements& needs, Tail tail, const Value& y, const Value& shape,
                     const Value& scale) {
  needs.of_constant(y, detail::kNotNegative, "y");
  needs.of_constant(shape, detail::kPositive, "the shape");
  needs.positive(scale, "the scale");
  return log_gamma_tail(opposite(tail), shape, scale / y);
}

Value chi_square_tail(Requirements& needs, Tail tail, const Value& y, const Value& degrees) {
  needs.of_constant(degrees, detail::kPositive, "the degrees of freedom");
  return gamma_tail(needs, tail, y, degrees / 2, 0.5);
}

Value weibull_tail(Requirements& needs, Tail tail, const Value& y, const Value& shape,
                   const Value& scale) {
  needs.of_constant(y, detail::kNotNegative, "y");
  needs.positive(shape, "the shape");
  needs.positive(scale, "the scale");
  return log_hazard_tail(tail, shape * (log(y) - log(scale)));
}

Value pareto_tail(Requirements& needs, Tail tail, const Value& y, const Value& minimum,
                  const Value& shape) {
  needs.positive(minimum, "the minimum");
  needs.positive(shape, "the shape");
  const Value upper = select(y < minimum, 0, -shape * log1p((y - minimum) / minimum));
  return tail == Tail::kUpper ? upper : log1m_exp(upper);
}

}  // namespace

Value exponential_lpdf(const Value& y, const Value& rate) {
  check(y, detail::kNotNegative, "exponential_lpdf: y");
  check(rate, detail::kPositive, "exponential_lpdf: the rate");
  const Value density = log(rate) - rate * y;
  const detail::View& view = detail::view_of(y);
  const bool is_inside = is_constant(view) || view.node->applies<detail::primitive::Exp>();
  return is_inside ? density : density + select(y < 0, -HUGE_VAL, 0);
}

Value gamma_lpdf(const Value& y, const Value& shape, const Value& rate) {
  check(y, detail::kPositive, "gamma_lpdf: y");
  check(shape, detail::kPositive, "gamma_lpdf: the shape");
  check(rate, detail::kPositive, "gamma_lpdf: the rate");
  return gamma_log_density(y, shape, rate);
}

template <class>
Value inv_gamma_lpdf(const Argument& y, const Argument& shape, const Argument& scale) {
  check(y, detail::kPositive, "inv_gamma_lpdf: y");
  check(shape, detail::kPositive, "inv_gamma_lpdf: the shape");
  check(scale, detail::kPositive, "inv_gamma_lpdf: the scale");
  return -(shape + 1) * log(y) - scale / y + (shape * log(scale) - lgamma(shape));
}

template <class>
Value chi_square_lpdf(const Argument& y, const Argument& degrees) {
  check(y, detail::kPositive, "chi_square_lpdf: y");
  check(degrees, detail::kPositive, "chi_square_lpdf: the degrees of freedom");
  return gamma_log_density(y, degrees / 2, 0.5);
}

template <class>
Value weibull_lpdf(const Argument& y, const Argument& shape, const Argument& scale) {
  check(y, detail::kNotNegative, "weibull_lpdf: y");
  check(shape, detail::kPositive, "weibull_lpdf: the shape");
  check(scale, detail::kPositive, "weibull_lpdf: the scale");
  const Value log_y = log(y);
  const Value log_scale = log(scale);
  const Value hazard = exp(shape * (log_y - log_scale));
  return detail::weighted_log(shape - 1, log_y) - hazard + (log(shape) - shape * log_scale);
}

template <class>
Value pareto_lpdf(const Argument& y, const Argument& minimum, const Argument& shape) {
  check(minimum, detail::kPositive, "pareto_lpdf: the minimum");
  check(shape, detail::kPositive, "pareto_lpdf: the shape");
  // The logarithm of a negative y would turn the wall into NaN.
  const Value log_y = log(select(y > 0, y, 1));
  const Value wall = select(y >= minimum, 0, -HUGE_VAL);
  return -(shape + 1) * log_y + (log(shape) + shape * log(minimum)) + wall;
}

template detail::OfThree inv_gamma_lpdf<>;
template detail::OfTwo chi_square_lpdf<>;
template detail::OfThree weibull_lpdf<>;
template detail::OfThree pareto_lpdf<>;

MCHMC_TAILS_1(exponential, rate);
MCHMC_TAILS_2(gamma, shape, rate);
MCHMC_TAILS_2(inv_gamma, shape, scale);
MCHMC_TAILS_1(chi_square, degrees);
MCHMC_TAILS_2(weibull, shape, scale);
MCHMC_TAILS_2(pareto, minimum, shape);

}  // namespace mchmc
