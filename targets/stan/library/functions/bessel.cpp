// Bessel functions. Only the modified one of the first kind takes arguments that vary.

#include <fmt/format.h>

#include <numbers>
#include <stdexcept>

#include "targets/stan/library/functions/table.hpp"

namespace mchmc::detail::stan::functions {
namespace {

/// From this order up, so many terms of Debye's series are exact to rounding for any argument.
constexpr int kDebyeShift = 32;
constexpr int kDebyeTerms = 10;

/// Debye's polynomials are uₖ(p) = pᵏ·Σⱼ cₖⱼ·p²ʲ. These are the cₖⱼ, by the recurrence
/// uₖ₊₁ = p²·(1 − p²)·uₖ′/2 + ∫ (1 − 5p²)·uₖ dp/8.
std::vector<std::vector<double>> debye_coefficients() {
  std::vector<std::vector<double>> rows = {{1}};
  for (int k = 0; k + 1 < kDebyeTerms; ++k) {
    std::vector<double> next(k + 2);
    for (int j = 0; j <= k; ++j) {
      const double power = k + 2 * j;
      next[j] += rows[k][j] * (power / 2 + 1 / (8 * (power + 1)));
      next[j + 1] -= rows[k][j] * (power / 2 + 5 / (8 * (power + 3)));
    }
    rows.push_back(std::move(next));
  }
  return rows;
}

/// With R = √(ν² + z²), Iᵥ(z)/zᵛ = eᴿ·amplitude/(ν + R)ᵛ.
struct DebyeForm {
  Value radius;
  Value amplitude;
};

DebyeForm debye_form(const Value& order, const Value& z) {
  static const std::vector<std::vector<double>> coefficients = debye_coefficients();
  const Value radius = mchmc::hypot(order, z);
  const Value inverse_radius = 1 / radius;
  const Value p_square = square(order * inverse_radius);
  Value series = 0;
  for (int k = kDebyeTerms - 1; k >= 0; --k) {
    Value polynomial = coefficients[k][k];
    for (int j = k - 1; j >= 0; --j) {
      polynomial = polynomial * p_square + coefficients[k][j];
    }
    series = series * inverse_radius + polynomial;
  }
  return {radius, series * sqrt(inverse_radius / (2 * std::numbers::pi))};
}

/// For an order from −1 and z ≥ 0. With Fᵥ = Iᵥ/zᵛ, the recurrence Fᵥ₋₁ = 2ν·Fᵥ + z²·Fᵥ₊₁ is stable
/// on the way down from a high order, so one formula serves all arguments.
Value log_bessel_i(const Value& order, const Value& z) {
  if (order.shape().empty() && is_constant(view_of(order)) && order.number() == 0) {
    return applied<primitive::LogScaledBesselI0>(z) + z;
  }
  const Value high = order + kDebyeShift;
  const DebyeForm at_high = debye_form(high, z);
  const DebyeForm above = debye_form(high + 1, z);
  const Value base = high + at_high.radius;
  const Value rise = (2 * high + 1) / (at_high.radius + above.radius);
  Value ratio = (base + 1 + rise) * exp(high * log1p((1 + rise) / base) - rise) *
                at_high.amplitude / above.amplitude;
  Value amplitude = at_high.amplitude;
  for (int k = kDebyeShift; k > 0; --k) {
    ratio = 2 * (order + k) + square(z) / ratio;
    amplitude *= ratio / base;
  }
  return at_high.radius + log(amplitude) + lmultiply(order, z / base);
}

Quantity log_modified_first_kind(const Call& call) {
  call.effects.require(call[0] >= -1, "the order must be at least -1");
  call.effects.require(call[1] >= 0, "the argument must not be negative");
  return log_bessel_i(call[0], call[1]);
}

Quantity modified_first_kind(const Call& call) {
  const Value order = abs(call[0]);
  const Value size = exp(log_bessel_i(order, abs(call[1])));
  return select(mchmc::fmod(order, 2) * call[1] < 0, -size, size);
}

void require_positive_argument(double x) {
  if (x <= 0) {
    throw InputError(fmt::format("the argument must be positive, but is {}", x));
  }
}

double first_kind(double order, double x) {
  return jn(static_cast<int>(order), x);
}

double second_kind(double order, double x) {
  require_positive_argument(x);
  return yn(static_cast<int>(order), x);
}

double modified_second_kind(double order, double x) {
  // Kᵥ(x) < exp(ν²/2x − x) for x > 2, and the exponential of this is 0.
  constexpr double kLogOfUnderflow = -746;
  require_positive_argument(x);
  if (order * order / (2 * x) - x < kLogOfUnderflow) {
    return 0;
  }
  try {
    return std::cyl_bessel_k(std::fabs(order), x);
  } catch (const std::runtime_error&) {
    throw InputError(fmt::format("the order {} and the argument {} are too large", order, x));
  }
}

}  // namespace

void add_bessel_functions(Library& library) {
  constexpr const char* kOfWholeOrder = "real_like(int[...], numbers)";
  library.add("bessel_first_kind", entrywise_of_known(kOfWholeOrder, exactly<first_kind>));
  library.add("bessel_second_kind", entrywise_of_known(kOfWholeOrder, exactly<second_kind>));
  library.add("modified_bessel_first_kind", entrywise(kOfWholeOrder, modified_first_kind));
  library.add("log_modified_bessel_first_kind", entrywise(kBinary, log_modified_first_kind));
  library.add("modified_bessel_second_kind",
              entrywise_of_known(kOfWholeOrder, exactly<modified_second_kind>));
}

}  // namespace mchmc::detail::stan::functions
