// Hypergeometric functions. A series that cannot be summed to double's digits is an error.

#include <fmt/format.h>

#include <algorithm>
#include <limits>

#include "targets/stan/library/functions/table.hpp"

namespace mchmc::detail::stan::functions {
namespace {

constexpr int kMostSeriesTerms = 5'000'000;

/// The terms have 11 more bits than a double, so they may cancel by this factor and leave 13
/// digits.
constexpr long double kMostCancellation = 1e6;

bool is_pole_of_gamma(double x) {
  return x <= 0 && x == std::floor(x);
}

/// Σ zⁿ/n!·Π (a)ₙ/Π (b)ₙ over the upper parameters a and the lower ones b.
double hypergeometric_series(const std::vector<double>& upper, const std::vector<double>& lower,
                             double z) {
  const bool ends = z == 0 || std::ranges::any_of(upper, is_pole_of_gamma);
  const auto excess = std::ssize(upper) - std::ssize(lower) - 1;
  if (!ends && (excess > 0 || (excess == 0 && std::fabs(z) > 1))) {
    throw InputError(fmt::format("the series diverges at {}", z));
  }
  // Until a negative parameter has been passed, small terms may grow again.
  double settled = 0;
  for (const double b : lower) {
    settled = std::max(settled, -b);
  }
  long double term = 1;
  long double total = 0;
  long double largest = 0;
  for (int n = 0; n < kMostSeriesTerms && std::isfinite(term); ++n) {
    total += term;
    largest = std::max(largest, std::fabs(term));
    long double ratio = z / (n + 1.0L);
    for (const long double a : upper) {
      ratio *= a + n;
    }
    for (const long double b : lower) {
      ratio = ratio == 0 ? 0 : ratio / (b + n);
    }
    term *= ratio;
    const long double negligible = std::numeric_limits<long double>::epsilon() * std::fabs(total);
    if (ratio == 0 || (n > settled && std::fabs(term) <= negligible * (1 - std::fabs(ratio)))) {
      if (largest > kMostCancellation * std::max(std::fabs(total), ends ? 1.0L : 0.0L)) {
        throw InputError(fmt::format("the terms of the series cancel too far at {}", z));
      }
      return static_cast<double>(total);
    }
  }
  throw InputError(fmt::format("the series has a pole, or converges too slowly, at {}", z));
}

/// Pfaff's transformation brings a negative argument between 0 and 1, and Gauss's sum serves at 1.
double hypergeometric_2f1(Numbers arguments) {
  const double a = std::min(arguments[0], arguments[1]);
  const double b = std::max(arguments[0], arguments[1]);
  const double c = arguments[2];
  const double z = arguments[3];
  const bool ends = is_pole_of_gamma(a) || is_pole_of_gamma(b);
  if (!ends && z < 0) {
    return std::pow(1 - z, -a) * hypergeometric_series({a, c - b}, {c}, z / (z - 1));
  }
  if (!ends && z == 1 && c > a + b && !is_pole_of_gamma(c)) {
    const auto gamma = [](long double x) { return std::tgamma(x); };
    const bool vanishes = is_pole_of_gamma(c - a) || is_pole_of_gamma(c - b);
    return vanishes
               ? 0
               : static_cast<double>(gamma(c) / gamma(c - a) * gamma(c - a - b) / gamma(c - b));
  }
  return hypergeometric_series({a, b}, {c}, z);
}

Quantity hypergeometric_1f0(const Call& call) {
  call.effects.require(abs(call[1]) < 1, "the argument must lie between -1 and 1");
  return exp(-call[0] * log1m(call[1]));
}

Quantity hypergeometric_pfq(const Call& call) {
  return hypergeometric_series(known_numbers(call, 0, "the first list"),
                               known_numbers(call, 1, "the second list"),
                               known_numbers(call, 2, "the argument")[0]);
}

Quantity hypergeometric_3f2(const Call& call) {
  if (call.shape(0)[0] != 3 || call.shape(1)[0] != 2) {
    throw InputError(fmt::format("the lists must have 3 and 2 elements, not {} and {}",
                                 call.shape(0)[0], call.shape(1)[0]));
  }
  return hypergeometric_pfq(call);
}

}  // namespace

void add_hypergeometric_functions(Library& library) {
  constexpr const char* kOfLists = "real(real[]|vector|row_vector, real[]|vector|row_vector, real)";
  library.add("hypergeometric_1F0", entrywise("real(real, real)", hypergeometric_1f0));
  library.add("hypergeometric_2F1",
              entrywise_of_known("real(real, real, real, real)", hypergeometric_2f1));
  library.add("hypergeometric_3F2", {kOfLists, hypergeometric_3f2});
  library.add("hypergeometric_pFq", {kOfLists, hypergeometric_pfq});
}

}  // namespace mchmc::detail::stan::functions
