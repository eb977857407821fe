// Distributions of a positive number.

#include "targets/kit/distributions/public_functions.hpp"

namespace mchmc {

using namespace detail;

namespace {

Value gamma_log_density(const Value& y, const Value& log_y, const Value& shape, const Value& rate,
                        const Value& log_rate) {
  return log_of_power(log_y, shape - 1) - rate * y + (shape * log_rate - lgamma(shape));
}

Value exponential_density(Requirements& needs, const Value& y, const Value& rate) {
  needs.not_negative(y, "y");
  const Value log_rate = needs.log_of_positive(rate, "the rate");
  return log_rate - rate * y;
}

Value exponential_tail(Requirements& needs, Tail tail, const Value& y, const Value& rate) {
  needs.not_negative(y, "y");
  needs.positive(rate, "the rate");
  const Value upper = -rate * y;
  return tail_from_upper(tail, upper);
}

Value exponential_draw(const RandomArguments& given, const Value& rate) {
  return exponential_variates(rate.shape()) / given.positive(rate, "the rate");
}

const Family& kExponentialFamily = registered({"exponential", "reals, reals", exponential_density,
                                               tails_from(exponential_tail), exponential_draw});

Value gamma_density(Requirements& needs, const Value& y, const Value& shape, const Value& rate) {
  const Value log_y = needs.log_of_positive(y, "y");
  needs.of_constant(shape, kPositive, "the shape");
  const Value log_rate = needs.log_of_positive(rate, "the rate");
  return gamma_log_density(y, log_y, shape, rate, log_rate);
}

Value gamma_tail(Requirements& needs, Tail tail, const Value& y, const Value& shape,
                 const Value& rate) {
  needs.of_constant(y, kNotNegative, "y");
  needs.of_constant(shape, kPositive, "the shape");
  needs.positive(rate, "the rate");
  return log_gamma_tail(tail, shape, rate * y);
}

Value gamma_draw(const RandomArguments& given, const Value& shape, const Value& rate) {
  const Value log_gamma =
      log_gamma_variates(joint_shape({shape, rate}), given.positive(shape, "the shape"));
  return exp(log_gamma - log(given.positive(rate, "the rate")));
}

const Family& kGammaFamily =
    registered({"gamma", "reals, reals, reals", gamma_density, tails_from(gamma_tail), gamma_draw});

Value inv_gamma_density(Requirements& needs, const Value& y, const Value& shape,
                        const Value& scale) {
  needs.of_constant(y, kPositive, "y");
  needs.of_constant(shape, kPositive, "the shape");
  const Value log_scale = needs.log_of_positive(scale, "the scale");
  return -(shape + 1) * log(y) - scale / y + (shape * log_scale - lgamma(shape));
}

Value inv_gamma_tail(Requirements& needs, Tail tail, const Value& y, const Value& shape,
                     const Value& scale) {
  needs.of_constant(y, kNotNegative, "y");
  needs.of_constant(shape, kPositive, "the shape");
  needs.positive(scale, "the scale");
  return log_gamma_tail(opposite(tail), shape, scale / y);
}

Value inv_gamma_draw(const RandomArguments& given, const Value& shape, const Value& scale) {
  const Value log_gamma =
      log_gamma_variates(joint_shape({shape, scale}), given.positive(shape, "the shape"));
  return exp(log(given.positive(scale, "the scale")) - log_gamma);
}

const Family& kInvGammaFamily = registered({"inv_gamma", "reals, reals, reals", inv_gamma_density,
                                            tails_from(inv_gamma_tail), inv_gamma_draw});

Value chi_square_density(Requirements& needs, const Value& y, const Value& degrees) {
  needs.of_constant(y, kNotNegative, "y");
  needs.of_constant(degrees, kPositive, "the degrees of freedom");
  return gamma_log_density(y, log(y), degrees / 2, 0.5, std::log(0.5));
}

Value chi_square_tail(Requirements& needs, Tail tail, const Value& y, const Value& degrees) {
  needs.of_constant(degrees, kPositive, "the degrees of freedom");
  return gamma_tail(needs, tail, y, degrees / 2, 0.5);
}

Value chi_square_draw(const RandomArguments& given, const Value& degrees) {
  const Value half = given.positive(degrees, "the degrees of freedom") / 2;
  return 2 * exp(log_gamma_variates(half.shape(), half));
}

const Family& kChiSquareFamily = registered({"chi_square", "reals, reals", chi_square_density,
                                             tails_from(chi_square_tail), chi_square_draw});

Value weibull_density(Requirements& needs, const Value& y, const Value& shape, const Value& scale) {
  needs.of_constant(y, kNotNegative, "y");
  const Value log_shape = needs.log_of_positive(shape, "the shape");
  needs.of_constant(scale, kPositive, "the scale");
  const Value log_y = log(y);
  const Value log_scale = log(scale);
  const Value hazard = exp(shape * (log_y - log_scale));
  return weighted_log(shape - 1, log_y) - hazard + (log_shape - shape * log_scale);
}

Value weibull_tail(Requirements& needs, Tail tail, const Value& y, const Value& shape,
                   const Value& scale) {
  needs.of_constant(y, kNotNegative, "y");
  needs.positive(shape, "the shape");
  needs.positive(scale, "the scale");
  return log_hazard_tail(tail, shape * (log(y) - log(scale)));
}

Value weibull_draw(const RandomArguments& given, const Value& shape, const Value& scale) {
  const Value wait = exponential_variates(joint_shape({shape, scale}));
  const Value factor = exp(log(wait) / given.positive(shape, "the shape"));
  return given.positive(scale, "the scale") * factor;
}

const Family& kWeibullFamily = registered(
    {"weibull", "reals, reals, reals", weibull_density, tails_from(weibull_tail), weibull_draw});

Value pareto_density(Requirements& needs, const Value& y, const Value& minimum,
                     const Value& shape) {
  const Value log_minimum = needs.log_of_positive(minimum, "the minimum");
  const Value log_shape = needs.log_of_positive(shape, "the shape");
  // The logarithm of a negative y would turn the wall into NaN.
  const Value log_y = log(select(y <= 0, 1, y));
  const Value wall = select(y >= minimum, 0, -HUGE_VAL);
  return -(shape + 1) * log_y + (log_shape + shape * log_minimum) + wall;
}

Value pareto_tail(Requirements& needs, Tail tail, const Value& y, const Value& minimum,
                  const Value& shape) {
  needs.positive(minimum, "the minimum");
  needs.positive(shape, "the shape");
  const Value upper = select(y < minimum, 0, -shape * log1p((y - minimum) / minimum));
  return tail_from_upper(tail, upper);
}

Value pareto_draw(const RandomArguments& given, const Value& minimum, const Value& shape) {
  const Value wait = exponential_variates(joint_shape({minimum, shape}));
  const Value factor = exp(wait / given.positive(shape, "the shape"));
  return given.positive(minimum, "the minimum") * factor;
}

const Family& kParetoFamily = registered(
    {"pareto", "reals, reals, reals", pareto_density, tails_from(pareto_tail), pareto_draw});

}  // namespace

MCHMC_DEFINE_PLAIN_DENSITY(exponential_lpdf, kExponentialFamily, y, rate);
MCHMC_DEFINE_TAILS(exponential, kExponentialFamily, y, rate);
MCHMC_DEFINE_RNG(exponential_rng, kExponentialFamily, rate);

MCHMC_DEFINE_PLAIN_DENSITY(gamma_lpdf, kGammaFamily, y, shape, rate);
MCHMC_DEFINE_TAILS(gamma, kGammaFamily, y, shape, rate);
MCHMC_DEFINE_RNG(gamma_rng, kGammaFamily, shape, rate);

MCHMC_DEFINE_DENSITY(inv_gamma_lpdf, kInvGammaFamily, y, shape, scale);
MCHMC_DEFINE_TAILS(inv_gamma, kInvGammaFamily, y, shape, scale);
MCHMC_DEFINE_RNG(inv_gamma_rng, kInvGammaFamily, shape, scale);

MCHMC_DEFINE_DENSITY(chi_square_lpdf, kChiSquareFamily, y, degrees);
MCHMC_DEFINE_TAILS(chi_square, kChiSquareFamily, y, degrees);
MCHMC_DEFINE_RNG(chi_square_rng, kChiSquareFamily, degrees);

MCHMC_DEFINE_DENSITY(weibull_lpdf, kWeibullFamily, y, shape, scale);
MCHMC_DEFINE_TAILS(weibull, kWeibullFamily, y, shape, scale);
MCHMC_DEFINE_RNG(weibull_rng, kWeibullFamily, shape, scale);

MCHMC_DEFINE_DENSITY(pareto_lpdf, kParetoFamily, y, minimum, shape);
MCHMC_DEFINE_TAILS(pareto, kParetoFamily, y, minimum, shape);
MCHMC_DEFINE_RNG(pareto_rng, kParetoFamily, minimum, shape);

}  // namespace mchmc
