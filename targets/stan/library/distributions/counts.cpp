// The families of whole numbers that the kit lacks.

#include <fmt/format.h>

#include <algorithm>

#include <mchmc/kit/arrays.hpp>
#include <mchmc/kit/random.hpp>
#include "targets/kit/arrays/rows.hpp"
#include "targets/kit/distributions/counts.hpp"
#include "targets/stan/library/distributions/family.hpp"

namespace mchmc::detail::stan::distributions {
namespace {

/// Each outcome of a sum or of a table takes memory in every chain.
constexpr int kMostOutcomesListed = 1000000;

/// The whole numbers from the least to the greatest.
Value listed_outcomes(double least, double greatest) {
  const double count = greatest - least + 1;
  if (count > kMostOutcomesListed) {
    throw InputError(fmt::format("it needs a term for each of {} outcomes, but the limit is {}",
                                 count, kMostOutcomesListed));
  }
  return counting_from(least, static_cast<int>(count));
}

Value size_of_range(Requirements& needs, const Value& lower, const Value& upper) {
  needs.not_negative(upper - lower, "the upper bound less the lower");
  return upper - lower + 1;
}

Value discrete_range_mass(Requirements& needs, const Value& y, const Value& lower,
                          const Value& upper) {
  const Value walls = select(y < lower, -HUGE_VAL, select(y > upper, -HUGE_VAL, 0));
  return walls - log(size_of_range(needs, lower, upper));
}

Value discrete_range_tail(Requirements& needs, Tail tail, const Value& y, const Value& lower,
                          const Value& upper) {
  const Value outcomes = tail == Tail::kLower ? y - lower + 1 : upper - y;
  const Value inside = log(outcomes / size_of_range(needs, lower, upper));
  return tail_of_count(needs, tail, y - lower, upper - lower, inside);
}

Value discrete_range_draw(const RandomArguments& given, const Value& lower, const Value& upper) {
  const Value width = given.not_negative(upper - lower, "the upper bound less the lower");
  return lower + floor((width + 1) * uniform_variates(width.shape()));
}

/// Of y successes among the draws from an urn with so many successes and failures.
Value hypergeometric_mass(Requirements& needs, const Value& y, const Value& draws,
                          const Value& successes, const Value& failures) {
  const Value failed = draws - y;
  needs.count(y, "y");
  needs.count(failed, "the draws less y");
  needs.count(successes - y, "the successes in the urn less y");
  needs.count(failures - failed, "the failures in the urn less those drawn");
  return log_choose(y, successes - y) + log_choose(failed, failures - failed) -
         log_choose(draws, successes + failures - draws);
}

Quantity hypergeometric_draw(const Call& call) {
  const double draws = call.arguments[0].number();
  const double successes = call.arguments[1].number();
  const double failures = call.arguments[2].number();
  if (!(std::min({draws, successes, failures}) >= 0 && draws <= successes + failures)) {
    throw InputError(fmt::format("an urn of {} successes and {} failures cannot give {} draws",
                                 successes, failures, draws));
  }
  const double least = std::max(draws - failures, 0.0);
  const Value outcomes = listed_outcomes(least, std::min(draws, successes));
  Requirements needs("hypergeometric_rng");
  const Value log_masses = hypergeometric_mass(needs, outcomes, draws, successes, failures);
  return (least - 1) + categorical_logit_rng(log_masses);
}

/// The failures before so many successes, where the chance of a success is beta(a, b).
Value beta_neg_binomial_log_mass(const Value& y, const Value& successes, const Value& a,
                                 const Value& b) {
  return log_multisets(successes, y) + log_beta(a + successes, b + y) - log_beta(a, b);
}

Value beta_neg_binomial_mass(Requirements& needs, const Value& y, const Value& successes,
                             const Value& a, const Value& b) {
  needs.count(y, "y");
  needs.of_constant(successes, kPositive, "the successes");
  needs.of_constant(a, kPositive, "a");
  needs.of_constant(b, kPositive, "b");
  return beta_neg_binomial_log_mass(y, successes, a, b);
}

/// The lower tail is a finite sum, and the upper one is what that leaves of 1.
Value beta_neg_binomial_tail(Requirements& needs, Tail tail, const Value& y, const Value& successes,
                             const Value& a, const Value& b) {
  needs.positive(successes, "the successes");
  needs.positive(a, "a");
  needs.positive(b, "b");
  return entry_by_entry(joint_shape({y, successes, a, b}), [&](const auto& entry) -> Value {
    const double last = Quantity(entry(y)).number();
    if (last < 0) {
      return below_support(tail);
    }
    const Value lower = log_sum_exp(
        beta_neg_binomial_log_mass(listed_outcomes(0, last), entry(successes), entry(a), entry(b)));
    return tail == Tail::kLower ? lower : log1m_exp(lower);
  });
}

// The odds of a failure are the ratio of two gamma variates.
Value beta_neg_binomial_draw(const RandomArguments& given, const Value& successes, const Value& a,
                             const Value& b) {
  const std::vector<int> shape = joint_shape({successes, a, b});
  const Value size = given.positive(successes, "the successes");
  const Value of_success = log_gamma_variates(shape, given.positive(a, "a"));
  const Value of_failure = log_gamma_variates(shape, given.positive(b, "b"));
  return neg_binomial_2_log_rng(log(size) + of_failure - of_success, size);
}

Value yule_simon_mass(Requirements& needs, const Value& y, const Value& shape) {
  needs.of_constant(y, kPositive, "y");
  needs.positive(shape, "the shape");
  return log(shape) + log_beta(y, shape + 1);
}

Value yule_simon_tail(Requirements& needs, Tail tail, const Value& y, const Value& shape) {
  needs.positive(shape, "the shape");
  const Value upper = log(y) + log_beta(y, shape + 1);
  const Value inside = tail_from_upper(tail, upper);
  return tail_of_count(needs, tail, y - 1, HUGE_VAL, inside);
}

// It is a geometric count from 1, whose chance of stopping is U^(1/shape).
Value yule_simon_draw(const RandomArguments& given, const Value& shape) {
  const Value log_chance =
      log(uniform_variates(shape.shape())) / given.positive(shape, "the shape");
  return 1 + floor(log(uniform_variates(shape.shape())) / log1m_exp(log_chance));
}

}  // namespace

void add_count_families(Library& library) {
  add_family(library, {"discrete_range", "ints, ints, ints", discrete_range_mass,
                       tails_from(discrete_range_tail), discrete_range_draw});
  add_family(library, {"hypergeometric", "ints, ints, ints, ints", hypergeometric_mass, {}, {}});
  add_random_function(library, "hypergeometric_rng", {"int(int, int, int)", hypergeometric_draw});
  add_family(library, {"beta_neg_binomial", "ints, reals, reals, reals", beta_neg_binomial_mass,
                       tails_from(beta_neg_binomial_tail), beta_neg_binomial_draw});
  add_family(library, {"yule_simon", "ints, reals", yule_simon_mass, tails_from(yule_simon_tail),
                       yule_simon_draw});
}

}  // namespace mchmc::detail::stan::distributions
