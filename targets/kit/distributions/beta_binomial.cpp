// Successes in trials whose common chance has a beta distribution.

#include <fmt/format.h>

#include <numbers>

#include <mchmc/errors.hpp>
#include "targets/compiler/graph/values.hpp"
#include "targets/kit/distributions/counts.hpp"
#include "targets/kit/distributions/public_functions.hpp"

namespace mchmc {

using namespace detail;

namespace {

/// A tail is a sum over all outcomes, each of which takes memory in every chain.
constexpr int kMostTrialsInTail = 100000;

/// As ratios of rising factorials, which stay small however large a and b are.
Value beta_binomial_log_mass(const Value& y, const Value& failures, const Value& a,
                             const Value& b) {
  return log_multisets(a, y) + log_multisets(b, failures) - log_multisets(a + b, y + failures);
}

/// For scalars, with 0 ≤ y < trials. A tail near 1 gets its digits from the other one.
Value beta_binomial_inner_tail(Tail tail, int y, int trials, const Value& a, const Value& b) {
  const Value outcomes = counting_from(0, trials + 1);
  const Value masses = beta_binomial_log_mass(outcomes, trials - outcomes, a, b);
  const Value lower = log_sum_exp(masses.head(y + 1));
  const Value upper = log_sum_exp(masses.tail(trials - y));
  const Value& wanted = tail == Tail::kLower ? lower : upper;
  const Value& other = tail == Tail::kLower ? upper : lower;
  return select(other < -std::numbers::ln2, log1m(exp(other)), wanted);
}

Value beta_binomial_mass(Requirements& needs, const Value& y, const Value& trials, const Value& a,
                         const Value& b) {
  const Value failures = failures_among(needs, y, trials);
  needs.of_constant(a, kPositive, "a");
  needs.of_constant(b, kPositive, "b");
  return beta_binomial_log_mass(y, failures, a, b);
}

Value beta_binomial_tail(Requirements& needs, Tail tail, const Value& y, const Value& trials,
                         const Value& a, const Value& b) {
  if (!is_constant(view_of(y)) || !is_constant(view_of(trials))) {
    throw InputError(needs.function() + ": y and the trials cannot depend on a parameter");
  }
  needs.of_constant(y, kWholeOrInfinite, "y");
  needs.count(trials, "the trials");
  needs.positive(a, "a");
  needs.positive(b, "b");
  const Value all = y + trials + a + b;  // of the result's shape
  return entry_by_entry(all.shape(), [&](const auto& entry) -> Value {
    const double successes = entry(y).number();
    const double most = entry(trials).number();
    if (successes < 0 || successes >= most) {
      return successes < 0 ? below_support(tail) : above_support(tail);
    }
    if (most > kMostTrialsInTail) {
      throw InputError(fmt::format("{}: the trials must be at most {}, not {}", needs.function(),
                                   kMostTrialsInTail, most));
    }
    return beta_binomial_inner_tail(tail, static_cast<int>(successes), static_cast<int>(most),
                                    entry(a), entry(b));
  });
}

Value beta_binomial_draw(const RandomArguments& given, const Value& trials, const Value& a,
                         const Value& b) {
  const Value count = given.count(trials, "the trials");
  const Value chance = beta_variates(given, joint_shape({trials, a, b}), a, b);
  return binomial_variates(count, chance);
}

const Family& kBetaBinomialFamily =
    registered({"beta_binomial", "ints, ints, reals, reals", beta_binomial_mass,
                tails_from(beta_binomial_tail), beta_binomial_draw});

}  // namespace

MCHMC_DEFINE_DENSITY(beta_binomial_lpmf, kBetaBinomialFamily, y, trials, a, b);
MCHMC_DEFINE_TAILS(beta_binomial, kBetaBinomialFamily, y, trials, a, b);
MCHMC_DEFINE_RNG(beta_binomial_rng, kBetaBinomialFamily, trials, a, b);

}  // namespace mchmc
