// Distributions of a positive number.

#include "targets/compiler/graph/density_call.hpp"
#include "targets/kit/distributions/tails.hpp"

namespace mchmc {

using detail::Requirements;
using detail::Tail;

namespace {

Value gamma_log_density(const Value& y, const Value& log_y, const Value& shape, const Value& rate,
                        const Value& log_rate) {
  return detail::log_of_power(log_y, shape - 1) - rate * y + (shape * log_rate - lgamma(shape));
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
  const detail::DensityCall call(y);
  Requirements needs("exponential_lpdf");
  needs.not_negative(y, "y");
  const Value log_rate = needs.log_of_positive(rate, "the rate");
  return needs.guarded(log_rate - rate * y);
}

Value gamma_lpdf(const Value& y, const Value& shape, const Value& rate) {
  const detail::DensityCall call(y);
  Requirements needs("gamma_lpdf");
  const Value log_y = needs.log_of_positive(y, "y");
  needs.of_constant(shape, detail::kPositive, "the shape");
  const Value log_rate = needs.log_of_positive(rate, "the rate");
  return needs.guarded(gamma_log_density(y, log_y, shape, rate, log_rate));
}

template <class>
Value inv_gamma_lpdf(const Argument& y, const Argument& shape, const Argument& scale) {
  const detail::DensityCall call(y);
  Requirements needs("inv_gamma_lpdf");
  needs.of_constant(y, detail::kPositive, "y");
  needs.of_constant(shape, detail::kPositive, "the shape");
  const Value log_scale = needs.log_of_positive(scale, "the scale");
  return needs.guarded(-(shape + 1) * log(y) - scale / y + (shape * log_scale - lgamma(shape)));
}

template <class>
Value chi_square_lpdf(const Argument& y, const Argument& degrees) {
  const detail::DensityCall call(y);
  check(y, detail::kNotNegative, "chi_square_lpdf: y");
  check(degrees, detail::kPositive, "chi_square_lpdf: the degrees of freedom");
  return gamma_log_density(y, log(y), degrees / 2, 0.5, std::log(0.5));
}

template <class>
Value weibull_lpdf(const Argument& y, const Argument& shape, const Argument& scale) {
  const detail::DensityCall call(y);
  Requirements needs("weibull_lpdf");
  needs.of_constant(y, detail::kNotNegative, "y");
  const Value log_shape = needs.log_of_positive(shape, "the shape");
  needs.of_constant(scale, detail::kPositive, "the scale");
  const Value log_y = log(y);
  const Value log_scale = log(scale);
  const Value hazard = exp(shape * (log_y - log_scale));
  return needs.guarded(detail::weighted_log(shape - 1, log_y) - hazard +
                       (log_shape - shape * log_scale));
}

template <class>
Value pareto_lpdf(const Argument& y, const Argument& minimum, const Argument& shape) {
  const detail::DensityCall call(y);
  Requirements needs("pareto_lpdf");
  const Value log_minimum = needs.log_of_positive(minimum, "the minimum");
  const Value log_shape = needs.log_of_positive(shape, "the shape");
  // The logarithm of a negative y would turn the wall into NaN.
  const Value log_y = log(select(y <= 0, 1, y));
  const Value wall = select(y >= minimum, 0, -HUGE_VAL);
  return needs.guarded(-(shape + 1) * log_y + (log_shape + shape * log_minimum) + wall);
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
