// Functions that are roots of an equation: Lambert's W, and the beta distribution's quantile.

#include <fmt/format.h>

#include <bit>
#include <cstdint>
#include <limits>
#include <numbers>

#include "targets/kit/distributions/tails.hpp"
#include "targets/stan/library/functions/table.hpp"

namespace mchmc::detail::stan::functions {
namespace {

/// Solves w·eʷ = x on the branch where 1 + w has this sign. The guess serves away from the branch
/// point, x = −1/e. Each of Fritsch, Shafer and Crowley's steps has four times the correct digits.
Value lambert_root(const Value& x, double sign, const Value& far_guess) {
  constexpr double kEndOfNearGuess = -0.25;
  constexpr double kReachOfSeries = 1e-3;
  constexpr double kRoundingOfBranchPoint = std::numeric_limits<double>::epsilon();
  constexpr int kSteps = 2;
  const Value gap = std::numbers::e * x + 1;
  const Value p = sign * sqrt(2 * select(abs(gap) <= kRoundingOfBranchPoint, 0, gap));
  const Value series = -1 + p * (1 + p * (-1.0 / 3 + p * (11.0 / 72 - p * (43.0 / 540))));
  Value w = without_gradient(select(x < kEndOfNearGuess, series, far_guess));
  for (int step = 0; step < kSteps; ++step) {
    const Value miss = log(x / w) - w;
    const Value q = 2 * (1 + w) * (1 + w + miss * (2.0 / 3));
    w += w * miss / (1 + w) * (q - miss) / (q - 2 * miss);
  }
  return select(abs(p) < kReachOfSeries, series, w);
}

Value lambert_w0(const Value& x) {
  constexpr double kReachOfTaylor = 1e-9;
  const Value logarithm = log1p(x);
  const Value root = lambert_root(x, 1, logarithm * (1 - log1p(logarithm) / (2 + logarithm)));
  return select(abs(x) < kReachOfTaylor, x * (1 - x), select(x >= HUGE_VAL, x, root));
}

Value lambert_wm1(const Value& x) {
  const Value logarithm = log(-x);
  const Value second_logarithm = log(-logarithm);
  const Value guess = logarithm - second_logarithm + second_logarithm / logarithm;
  return select(abs(x) <= 0, -HUGE_VAL, lambert_root(x, -1, guess));
}

/// Positive doubles are in the order of their bits, so bisecting those finds the root's last digit.
double inverse_incomplete_beta(Numbers arguments) {
  const double a = arguments[0];
  const double b = arguments[1];
  const double p = arguments[2];
  if (!(a > 0 && b > 0 && std::isfinite(a + b) && p >= 0 && p <= 1)) {
    throw InputError(fmt::format(
        "the shapes must be positive and the probability from 0 to 1, not {}, {} and {}", a, b, p));
  }
  if (p == 0 || p == 1) {
    return p;
  }
  const auto is_below_root = [&](double x) {
    return p < 0.5 ? log_beta_tail(Tail::kLower, a, b, x, 1 - x).number() < std::log(p)
                   : log_beta_tail(Tail::kUpper, a, b, x, 1 - x).number() > std::log1p(-p);
  };
  std::uint64_t below = 0;
  auto above = std::bit_cast<std::uint64_t>(1.0);
  while (above - below > 1) {
    const std::uint64_t middle = (below + above) / 2;
    (is_below_root(std::bit_cast<double>(middle)) ? below : above) = middle;
  }
  return std::bit_cast<double>(above);
}

}  // namespace

void add_inverse_functions(Library& library) {
  library.add("lambert_w0", unary(lambert_w0));
  library.add("lambert_wm1", unary(lambert_wm1));
  library.add("inv_inc_beta",
              entrywise_of_known("real(real, real, real)", inverse_incomplete_beta));
}

}  // namespace mchmc::detail::stan::functions
