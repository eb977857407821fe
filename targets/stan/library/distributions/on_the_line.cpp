// The skewed families on the whole line that the kit lacks, and the beta by its mean.

#include <cmath>
#include <numbers>

#include <mchmc/kit/random.hpp>
#include "targets/stan/library/distributions/family.hpp"

namespace mchmc::detail::stan::distributions {
namespace {

/// From here on, so many levels of Laplace's continued fraction give all digits of double.
constexpr double kStartOfFarTail = 8;
constexpr int kLevelsOfFraction = 16;

/// ln(density/rate) of a standard normal plus an exponential. It is also the logarithm of what the
/// exponential moves from the normal's lower tail to its upper one.
Value log_moved_mass(const Value& z, const Value& rate) {
  const Value near = rate * (rate / 2 - z) + std_normal_lcdf(z - rate);
  // The two terms of that form cancel where the rate is large.
  const Value far = -square(z) / 2 - primitive::kHalfLogTwoPi<double> -
                    log(normal_hazard(rate - z, kLevelsOfFraction));
  return select(rate - z > kStartOfFarTail, far, near);
}

Value exp_mod_normal_density(Requirements& needs, const Value& y, const Value& mean,
                             const Value& sd, const Value& rate) {
  needs.positive(sd, "the sd");
  needs.positive(rate, "the rate");
  return log(rate) + log_moved_mass((y - mean) / sd, rate * sd);
}

Value exp_mod_normal_tail(Requirements& needs, Tail tail, const Value& y, const Value& mean,
                          const Value& sd, const Value& rate) {
  needs.positive(sd, "the sd");
  needs.positive(rate, "the rate");
  const Value z = (y - mean) / sd;
  const Value of_normal = std_normal_lcdf(mirrored_for(tail, z));
  const Value moved = log_moved_mass(z, rate * sd);
  const Value inside =
      tail == Tail::kLower ? log_diff_exp(of_normal, moved) : log_sum_exp(of_normal, moved);
  return with_infinite_ends(tail, y, inside);
}

Value exp_mod_normal_draw(const RandomArguments& given, const Value& mean, const Value& sd,
                          const Value& rate) {
  const std::vector<int> shape = joint_shape({mean, sd, rate});
  const Value z = normal_variates(shape);
  const Value wait = exponential_variates(shape);
  return given.finite(mean, "the mean") + given.positive(sd, "the sd") * z +
         wait / given.positive(rate, "the rate");
}

/// The skewness τ is the mass below the location. The density falls from there at the rate
/// 2·(1 − τ) to the left, and 2·τ to the right.
Value skew_laplace_exponent(const Value& z, const Value& skewness) {
  return 2 * z * (select(z < 0, 1, 0) - skewness);
}

Value skew_laplace_density(Requirements& needs, const Value& y, const Value& location,
                           const Value& scale, const Value& skewness) {
  needs.positive(scale, "the scale");
  needs.of_constant(skewness, kProbability, "the skewness");
  const Value log_peak = std::numbers::ln2 + log(skewness) + log1m(skewness) - log(scale);
  return skew_laplace_exponent((y - location) / scale, skewness) + log_peak;
}

Value skew_laplace_tail(Requirements& needs, Tail tail, const Value& y, const Value& location,
                        const Value& scale, const Value& skewness) {
  needs.positive(scale, "the scale");
  needs.probability(skewness, "the skewness");
  const Value z = (y - location) / scale;
  const Value log_beyond =
      select(z < 0, log(skewness), log1m(skewness)) + skew_laplace_exponent(z, skewness);
  const Value log_rest = log1m_exp(log_beyond);
  return tail == Tail::kLower ? select(z < 0, log_beyond, log_rest)
                              : select(z < 0, log_rest, log_beyond);
}

Value skew_laplace_draw(const RandomArguments& given, const Value& location, const Value& scale,
                        const Value& skewness) {
  const Value u = uniform_variates(joint_shape({location, scale, skewness}));
  const Value below = given.not_negative(skewness, "the skewness");
  const Value above = given.not_negative(1 - skewness, "1 less the skewness");
  const Value z = select(u < below, log(u / below) / above, -log((1 - u) / above) / below) / 2;
  return given.finite(location, "the location") + given.positive(scale, "the scale") * z;
}

/// The two shapes are both positive only if the mean and the precision are in their domains.
void require_mean_and_precision(const Requirements& needs, const Value& y, const Value& mean,
                                const Value& precision) {
  needs.of_constant(y, kProbability, "y");
  needs.of_constant(mean, kFraction, "the mean");
  needs.of_constant(precision, kPositive, "the precision");
}

Value beta_proportion_density(Requirements& needs, const Value& y, const Value& mean,
                              const Value& precision) {
  require_mean_and_precision(needs, y, mean, precision);
  return beta_lpdf(y, mean * precision, (1 - mean) * precision);
}

Value beta_proportion_tail(Requirements& needs, Tail tail, const Value& y, const Value& mean,
                           const Value& precision) {
  require_mean_and_precision(needs, y, mean, precision);
  return log_beta_tail(tail, mean * precision, (1 - mean) * precision, y, 1 - y);
}

Value beta_proportion_draw(const RandomArguments& given, const Value& mean,
                           const Value& precision) {
  const Value total = given.positive(precision, "the precision");
  const Value a = given.positive(mean, "the mean") * total;
  const Value b = given.positive(1 - mean, "1 less the mean") * total;
  return beta_variates(given, a.shape(), a, b);
}

}  // namespace

void add_families_on_the_line(Library& library) {
  add_family(library, {"exp_mod_normal", "reals, reals, reals, reals", exp_mod_normal_density,
                       tails_from(exp_mod_normal_tail), exp_mod_normal_draw});
  add_family(library, {"skew_double_exponential", "reals, reals, reals, reals",
                       skew_laplace_density, tails_from(skew_laplace_tail), skew_laplace_draw});
  const FamilyTails log_tails = {.lcdf = {beta_proportion_tail, Tail::kLower},
                                 .lccdf = {beta_proportion_tail, Tail::kUpper}};
  add_family(library, {"beta_proportion", "reals, reals, reals", beta_proportion_density, log_tails,
                       beta_proportion_draw});
}

}  // namespace mchmc::detail::stan::distributions
