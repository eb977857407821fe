// The univariate families whose formulas are the kit's.

#include <mchmc/kit/random.hpp>
#include "targets/stan/library/distributions/walls.hpp"

// NOLINTBEGIN(bugprone-macro-parentheses): the arguments are names.

/// A family of which the kit has all five functions.
#define MCHMC_WHOLE_FAMILY(family, density, arguments)                                   \
  Family {                                                                               \
#family, arguments, &density,                                                        \
        {&family##_cdf < >, &family##_lcdf < >, &family##_lccdf < > }, &family##_rng < > \
  }

// NOLINTEND(bugprone-macro-parentheses)

namespace mchmc::detail::stan::distributions {
namespace {

Family taking_infinity(Family family) {
  family.last_may_be_infinite = true;
  return family;
}

/// The kit's tails take any y.
Family with_no_negative_y_in_tails(Family family) {
  for (Member* tail : {&family.tails.cdf, &family.tails.lcdf, &family.tails.lccdf}) {
    tail->apply = [apply = tail->apply](const char* name, const Call& call) {
      Requirements needs(name);
      needs.not_negative(call[0], "y");
      return needs.guarded(apply(name, call));
    };
  }
  return family;
}

std::vector<Family> continuous_families_of_the_kit() {
  return {
      MCHMC_WHOLE_FAMILY(std_normal, std_normal_lpdf<>, "reals"),
      taking_infinity(MCHMC_WHOLE_FAMILY(normal, normal_lpdf, "reals, reals, reals")),
      MCHMC_WHOLE_FAMILY(student_t, student_t_lpdf, "reals, reals, reals, reals"),
      MCHMC_WHOLE_FAMILY(cauchy, cauchy_lpdf, "reals, reals, reals"),
      MCHMC_WHOLE_FAMILY(double_exponential, double_exponential_lpdf<>, "reals, reals, reals"),
      MCHMC_WHOLE_FAMILY(logistic, logistic_lpdf<>, "reals, reals, reals"),
      taking_infinity(MCHMC_WHOLE_FAMILY(gumbel, gumbel_lpdf<>, "reals, reals, reals")),
      MCHMC_WHOLE_FAMILY(skew_normal, skew_normal_lpdf<>, "reals, reals, reals, reals"),
      MCHMC_WHOLE_FAMILY(lognormal, walled_lognormal, "reals, reals, reals"),
      MCHMC_WHOLE_FAMILY(exponential, exponential_lpdf, "reals, reals"),
      MCHMC_WHOLE_FAMILY(gamma, gamma_lpdf, "reals, reals, reals"),
      MCHMC_WHOLE_FAMILY(inv_gamma, walled_inv_gamma, "reals, reals, reals"),
      MCHMC_WHOLE_FAMILY(chi_square, chi_square_lpdf<>, "reals, reals"),
      MCHMC_WHOLE_FAMILY(weibull, walled_weibull, "reals, reals, reals"),
      with_no_negative_y_in_tails(MCHMC_WHOLE_FAMILY(pareto, pareto_lpdf<>, "reals, reals, reals")),
      MCHMC_WHOLE_FAMILY(uniform, uniform_lpdf<>, "reals, reals, reals"),
      MCHMC_WHOLE_FAMILY(beta, beta_lpdf, "reals, reals, reals"),
  };
}

/// The tails are sums over the outcomes, which must therefore be known.
Family with_known_outcomes_in_tails(Family family) {
  for (Member* tail : {&family.tails.cdf, &family.tails.lcdf, &family.tails.lccdf}) {
    tail->apply = [apply = tail->apply](const char* name, const Call& call) {
      if (!call.arguments[0].is_known() || !call.arguments[1].is_known()) {
        throw NotKnown("y and the trials must follow from the data alone");
      }
      return apply(name, call);
    };
  }
  return family;
}

std::vector<Family> discrete_families_of_the_kit() {
  return {
      MCHMC_WHOLE_FAMILY(bernoulli, bernoulli_lpmf<>, "ints, reals"),
      taking_infinity(
          {"bernoulli_logit", "ints, reals", &bernoulli_logit_lpmf, {}, &bernoulli_logit_rng<>}),
      MCHMC_WHOLE_FAMILY(binomial, binomial_lpmf<>, "ints, ints, reals"),
      {"binomial_logit", "ints, ints, reals", &binomial_logit_lpmf, {}, {}},
      with_known_outcomes_in_tails(
          MCHMC_WHOLE_FAMILY(beta_binomial, walled_beta_binomial, "ints, ints, reals, reals")),
      taking_infinity(MCHMC_WHOLE_FAMILY(poisson, poisson_lpmf<>, "ints, reals")),
      taking_infinity({"poisson_log", "ints, reals", &poisson_log_lpmf, {}, &poisson_log_rng<>}),
      MCHMC_WHOLE_FAMILY(neg_binomial, neg_binomial_lpmf<>, "ints, reals, reals"),
      MCHMC_WHOLE_FAMILY(neg_binomial_2, neg_binomial_2_lpmf<>, "ints, reals, reals"),
      {"neg_binomial_2_log",
       "ints, reals, reals",
       &neg_binomial_2_log_lpmf,
       {},
       &neg_binomial_2_log_rng<>},
  };
}

}  // namespace

void add_families_of_the_kit(Library& library) {
  for (const Family& family : continuous_families_of_the_kit()) {
    add_family(library, family);
  }
  for (const Family& family : discrete_families_of_the_kit()) {
    add_family(library, family);
  }
}

}  // namespace mchmc::detail::stan::distributions

#undef MCHMC_WHOLE_FAMILY
