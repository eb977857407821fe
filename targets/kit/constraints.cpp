#include "targets/kit/constraints.hpp"

#include <fmt/format.h>

#include <numbers>

#include <mchmc/errors.hpp>
#include <mchmc/kit/functions.hpp>
#include "targets/kit/arrays/rows.hpp"
#include "targets/kit/matrix_constraints.hpp"
#include "targets/variables.hpp"

namespace mchmc::detail {
namespace {

/// The squared radius of a periodic parameter's ring is gamma distributed, with mean 1 and this
/// shape. A narrower ring takes shorter steps, and a wider one lets chains near its centre, where
/// the angle turns arbitrarily fast.
constexpr double kRingShape = 8;

bool is_number(const Value& value, double number) {
  return value.shape().empty() && is_constant(view_of(value)) && value.number() == number;
}

/// Each entry of a constant must be finite, and above `least`.
void require_finite_above(const Value& value, double least, const char* complaint) {
  for (int i = 0; is_constant(view_of(value)) && i < value.size(); ++i) {
    const double number = constant_at(view_of(value), i);
    if (!(number > least && std::isfinite(number))) {
      throw InputError(complaint);
    }
  }
}

void require_fitting_bounds(const Support& support, const std::vector<int>& shape) {
  const auto& [kind, low, high] = support;
  for (const Value& bound : {low, high}) {
    if (!bound.shape().empty() && bound.shape() != shape) {
      throw InputError(fmt::format(
          "{} cannot be the {} of {}", describe(bound),
          kind == Support::Kind::kAffine ? "offset or multiplier" : "bound", describe(shape)));
    }
  }
  if (kind == Support::Kind::kBetween) {
    require_finite_above(high - low, 0, "between() needs finite bounds, and the lower one first");
  } else if (kind == Support::Kind::kPeriodic) {
    require_finite_above(high - low, 0, "periodic() needs finite bounds, and the lower one first");
  } else if (kind == Support::Kind::kAffine) {
    require_finite_above(low, -HUGE_VAL, "an offset must be finite");
    require_finite_above(high, 0, "a multiplier must be finite and positive");
  }
}

void require_row_of(int least, const std::vector<int>& shape, const char* what) {
  if (shape.empty()) {
    throw InputError(fmt::format("a scalar cannot be {}", what));
  }
  if (shape.back() < least) {
    throw InputError(
        fmt::format("{} needs at least {}", what, least == 1 ? "one entry" : "two entries"));
  }
}

/// A term that holds for each entry of x, for one that may be a scalar.
Value for_all_entries(const Value& term, const Value& x) {
  return term.shape().empty() ? term * x.size() : term;
}

Constrained shifted_and_scaled(const Value& x, const Value& shift, const Value& scale) {
  const Value scaled = is_number(scale, 1) ? x : scale * x;
  return {shift + scaled, for_all_entries(mchmc::log(scale), x)};
}

/// The value is the angle of a point in the plane. The radius has a proper density of its own, and
/// so leaves the value's distribution and the evidence as they are.
Constrained on_ring(const Value& x, const Value& low, const Value& high,
                    const std::vector<int>& shape) {
  const Value points = reshaped(x, {x.size() / 2, 2});
  const Value across = reshaped(points.column(0), shape);
  const Value up = reshaped(points.column(1), shape);
  const Value per_radian = (high - low) / (2 * std::numbers::pi);
  const Value value = (low + high) / 2 + per_radian * applied<primitive::Atan2>(up, across);
  // Rounding may cross a bound at the seam.
  const Value inside = select(value < low, low, select(value > high, high, value));

  // The area is half the product of the angle's and the squared radius's differentials.
  const Value squared_radius = across * across + up * up;
  const double log_normaliser = kRingShape * std::log(kRingShape) - std::lgamma(kRingShape);
  const Value log_kernel =
      (kRingShape - 1) * mchmc::log(squared_radius) - kRingShape * squared_radius;
  return {inside, log_kernel + (log_normaliser + mchmc::log(2 * per_radian))};
}

Constrained in_order(const Value& x, bool is_positive) {
  if (is_positive || x.size() == 0) {
    return {cumulative_rows(mchmc::exp(x)), x};
  }
  const Value log_gaps = part_of_rows(x, 1, x.shape().back() - 1);
  return {cumulative_rows(joined_rows(part_of_rows(x, 0, 1), mchmc::exp(log_gaps))), log_gaps};
}

/// Stick breaking, in logarithms, and shifted so that x = 0 gives equal shares. The Jacobian is the
/// product of the shares.
Constrained on_simplex(const Value& x) {
  const int breaks = x.shape().back();
  std::vector<double> shifts(breaks);
  for (int k = 0; k < breaks; ++k) {
    shifts[k] = std::log(breaks - k);
  }
  const Value logits = x - in_each_row(shifts, x.shape());
  const Value log_left = joined_rows(0, -cumulative_rows(log1p_exp(logits)));
  const Value log_shares = log_left - joined_rows(log1p_exp(-logits), 0);
  return {mchmc::exp(log_shares), log_shares};
}

/// The direction of a standard normal vector. The constant is the integral over its length.
Constrained on_sphere(const Value& x) {
  const Value squared_length = row_sums(x * x);
  const double half_size = x.shape().back() / 2.0;
  const double log_integral = (half_size - 1) * std::numbers::ln2 + std::lgamma(half_size);
  return {x * along_each_row(1 / mchmc::sqrt(squared_length), x.shape()),
          -0.5 * squared_length - log_integral};
}

/// In Helmert's orthonormal basis, whose n-th vector is n ones and then −n, over √(n·(n + 1)).
Constrained summing_to_zero(const Value& x) {
  const int count = x.shape().back();
  std::vector<double> inverse_lengths(count);
  std::vector<double> orders(count);
  for (int k = 0; k < count; ++k) {
    orders[k] = k + 1;
    inverse_lengths[k] = 1 / std::sqrt(orders[k] * (orders[k] + 1));
  }
  const auto reversed = [count](const Value& rows) {
    return rearranged(rows, rows.shape(), [&](int i) { return i + count - 1 - 2 * (i % count); });
  };
  const Value weights = x * in_each_row(inverse_lengths, x.shape());
  const Value from_here_on = reversed(cumulative_rows(reversed(weights)));
  return {joined_rows(from_here_on, 0) - joined_rows(0, weights * in_each_row(orders, x.shape())),
          0};
}

}  // namespace

std::vector<int> unconstrained_shape(const Support& support, const std::vector<int>& shape) {
  require_fitting_bounds(support, shape);
  if (is_matrix_kind(support.kind)) {
    return {static_cast<int>(free_entries(support.kind, shape).size())};
  }
  std::vector<int> result = shape;
  if (support.kind == Support::Kind::kPeriodic) {
    result.push_back(2);
  } else if (support.kind == Support::Kind::kOrdered) {
    require_row_of(0, shape, "ordered");
  } else if (support.kind == Support::Kind::kUnitVector) {
    require_row_of(2, shape, "a unit vector");
  } else if (support.kind == Support::Kind::kSimplex || support.kind == Support::Kind::kSumToZero) {
    require_row_of(1, shape,
                   support.kind == Support::Kind::kSimplex ? "a simplex" : "a sum-to-zero vector");
    --result.back();
  }
  return result;
}

void name_coordinates(Support::Kind kind, const VariableInfo& parameter,
                      const std::vector<int>& free_shape, EntryNames& names) {
  if (is_matrix_kind(kind)) {
    for (const int entry : free_entries(kind, parameter.shape)) {
      names.add({parameter.name + subscript(parameter.shape, entry, parameter.words)});
    }
  } else if (kind == Support::Kind::kPeriodic) {
    names.add(parameter, {".x", ".y"});
  } else {
    VariableInfo coordinates = {parameter.name, free_shape};
    if (!parameter.words.empty() && free_shape.front() == parameter.shape.front()) {
      coordinates.words = parameter.words;
    }
    names.add(std::move(coordinates));
  }
}

Constrained constrain(const Support& support, const Value& x, const std::vector<int>& shape) {
  const auto& [kind, low, high] = support;
  switch (kind) {
    case Support::Kind::kNone:
      break;
    case Support::Kind::kLower:
      return {is_number(low, 0) ? mchmc::exp(x) : low + mchmc::exp(x), x};
    case Support::Kind::kUpper:
      return {high - mchmc::exp(x), x};
    case Support::Kind::kBetween:
      // Measured from the nearer bound, so that rounding cannot cross the other.
      return {select(x < 0, low + (high - low) * inv_logit(x), high - (high - low) * inv_logit(-x)),
              mchmc::log(high - low) - log1p_exp(x) - log1p_exp(-x)};
    case Support::Kind::kAffine:
      return shifted_and_scaled(x, low, high);
    case Support::Kind::kPeriodic:
      return on_ring(x, low, high, shape);
    case Support::Kind::kOrdered:
      return in_order(x, is_number(low, 0));
    case Support::Kind::kSimplex:
      return on_simplex(x);
    case Support::Kind::kUnitVector:
      return on_sphere(x);
    case Support::Kind::kSumToZero:
      return summing_to_zero(x);
    case Support::Kind::kCovariance:
    case Support::Kind::kCorrelation:
    case Support::Kind::kCovarianceFactor:
    case Support::Kind::kCorrelationFactor:
      return constrain_matrix(kind, x, shape);
  }
  return {x, 0};
}

}  // namespace mchmc::detail
