// The families on a half line that the kit lacks. Most are transforms of one that it has.

#include <mchmc/kit/random.hpp>
#include "targets/stan/library/distributions/walls.hpp"

namespace mchmc::detail::stan::distributions {
namespace {

// The logarithm of a Fréchet variate has Gumbel's distribution.

Value frechet_density(Requirements& needs, const Value& y, const Value& shape, const Value& scale) {
  needs.of_constant(y, kPositive, "y");
  needs.positive(shape, "the shape");
  const Value log_scale = needs.log_of_positive(scale, "the scale");
  return gumbel_lpdf(log(y), log_scale, 1 / shape) - log(y);
}

Value frechet_tail(Requirements& needs, Tail tail, const Value& y, const Value& shape,
                   const Value& scale) {
  needs.of_constant(y, kNotNegative, "y");
  needs.positive(shape, "the shape");
  needs.positive(scale, "the scale");
  return log_hazard_tail(opposite(tail), shape * (log(scale) - log(y)));
}

Value frechet_draw(const RandomArguments& given, const Value& shape, const Value& scale) {
  const Value spread = 1 / given.positive(shape, "the shape");
  return exp(gumbel_rng(log(given.positive(scale, "the scale")), spread));
}

// That of a log-logistic variate has the logistic distribution.

Value loglogistic_density(Requirements& needs, const Value& y, const Value& scale,
                          const Value& shape) {
  needs.of_constant(y, kPositive, "y");
  const Value log_scale = needs.log_of_positive(scale, "the scale");
  needs.positive(shape, "the shape");
  return logistic_lpdf(log(y), log_scale, 1 / shape) - log(y);
}

Value loglogistic_cdf(Requirements& needs, const Value& y, const Value& scale, const Value& shape) {
  needs.of_constant(y, kNotNegative, "y");
  needs.positive(scale, "the scale");
  needs.positive(shape, "the shape");
  return inv_logit(shape * (log(y) - log(scale)));
}

Value loglogistic_draw(const RandomArguments& given, const Value& scale, const Value& shape) {
  const Value spread = 1 / given.positive(shape, "the shape");
  return exp(logistic_rng(log(given.positive(scale, "the scale")), spread));
}

// Half the square of a Rayleigh variate of scale 1 is exponential.

Value rayleigh_density(Requirements& needs, const Value& y, const Value& scale) {
  const Value log_y = needs.log_of_positive(y, "y");
  needs.of_constant(scale, kPositive, "the scale");
  return log_y - 2 * log(scale) - square(y / scale) / 2;
}

Value rayleigh_tail(Requirements& needs, Tail tail, const Value& y, const Value& scale) {
  needs.not_negative(y, "y");
  needs.positive(scale, "the scale");
  const Value upper = -square(y / scale) / 2;
  return tail_from_upper(tail, upper);
}

Value rayleigh_draw(const RandomArguments& given, const Value& scale) {
  return given.positive(scale, "the scale") * sqrt(-2 * log(uniform_variates(scale.shape())));
}

// A scaled inverse χ² is an inverse gamma with the shape ν/2 and the scale ν·s²/2. The plain one
// has the scale ½.

Value scaled_inv_chi_square_density(Requirements& needs, const Value& y, const Value& degrees,
                                    const Value& scale) {
  needs.of_constant(degrees, kPositive, "the degrees of freedom");
  needs.positive(scale, "the scale");
  return walled_inv_gamma(y, degrees / 2, degrees / 2 * square(scale));
}

Value scaled_inv_chi_square_tail(Requirements& needs, Tail tail, const Value& y,
                                 const Value& degrees, const Value& scale) {
  needs.of_constant(y, kNotNegative, "y");
  needs.of_constant(degrees, kPositive, "the degrees of freedom");
  needs.positive(scale, "the scale");
  return log_gamma_tail(opposite(tail), degrees / 2, degrees / 2 * square(scale) / y);
}

Value scaled_inv_chi_square_draw(const RandomArguments& given, const Value& degrees,
                                 const Value& scale) {
  const Value half = given.positive(degrees, "the degrees of freedom") / 2;
  return inv_gamma_rng(half, half * square(given.positive(scale, "the scale")));
}

Value inv_chi_square_density(Requirements& needs, const Value& y, const Value& degrees) {
  needs.of_constant(degrees, kPositive, "the degrees of freedom");
  return walled_inv_gamma(y, degrees / 2, 0.5);
}

Value inv_chi_square_tail(Requirements& needs, Tail tail, const Value& y, const Value& degrees) {
  needs.of_constant(y, kNotNegative, "y");
  needs.of_constant(degrees, kPositive, "the degrees of freedom");
  return log_gamma_tail(opposite(tail), degrees / 2, 0.5 / y);
}

Value inv_chi_square_draw(const RandomArguments& given, const Value& degrees) {
  return inv_gamma_rng(given.positive(degrees, "the degrees of freedom") / 2, 0.5);
}

// Pareto's second type has the upper tail (1 + (y − minimum)/scale)^−shape.

Value pareto_type_2_log_base(Requirements& needs, const Value& y, const Value& minimum,
                             const Value& scale, const Value& shape) {
  const Value excess = y - minimum;
  needs.not_negative(excess, "y less the minimum");
  needs.positive(scale, "the scale");
  needs.positive(shape, "the shape");
  return log1p(excess / scale);
}

Value pareto_type_2_density(Requirements& needs, const Value& y, const Value& minimum,
                            const Value& scale, const Value& shape) {
  const Value log_base = pareto_type_2_log_base(needs, y, minimum, scale, shape);
  return (log(shape) - log(scale)) - (shape + 1) * log_base;
}

Value pareto_type_2_tail(Requirements& needs, Tail tail, const Value& y, const Value& minimum,
                         const Value& scale, const Value& shape) {
  const Value upper = -shape * pareto_type_2_log_base(needs, y, minimum, scale, shape);
  return tail_from_upper(tail, upper);
}

Value pareto_type_2_draw(const RandomArguments& given, const Value& minimum, const Value& scale,
                         const Value& shape) {
  const Value wait = exponential_variates(joint_shape({minimum, scale, shape}));
  const Value excess = expm1(wait / given.positive(shape, "the shape"));
  return given.finite(minimum, "the minimum") + given.positive(scale, "the scale") * excess;
}

}  // namespace

void add_positive_families(Library& library) {
  add_family(library, {"frechet", "reals, reals, reals", frechet_density, tails_from(frechet_tail),
                       frechet_draw});
  add_family(library, {"loglogistic",
                       "reals, reals, reals",
                       loglogistic_density,
                       {.cdf = loglogistic_cdf},
                       loglogistic_draw});
  add_family(library, {"rayleigh", "reals, reals", rayleigh_density, tails_from(rayleigh_tail),
                       rayleigh_draw});
  add_family(library,
             {"scaled_inv_chi_square", "reals, reals, reals", scaled_inv_chi_square_density,
              tails_from(scaled_inv_chi_square_tail), scaled_inv_chi_square_draw});
  add_family(library, {"inv_chi_square", "reals, reals", inv_chi_square_density,
                       tails_from(inv_chi_square_tail), inv_chi_square_draw});
  add_family(library, {"pareto_type_2", "reals, reals, reals, reals", pareto_type_2_density,
                       tails_from(pareto_type_2_tail), pareto_type_2_draw});
}

}  // namespace mchmc::detail::stan::distributions
