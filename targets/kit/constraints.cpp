#include "targets/kit/constraints.hpp"

#include <fmt/format.h>

#include <numbers>

#include <mchmc/errors.hpp>
#include <mchmc/kit/functions.hpp>
#include "targets/kit/arrays/rows.hpp"
#include "targets/kit/matrix_constraints.hpp"
#include "targets/kit/vector_constraints.hpp"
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

Constrained between_bounds(const Value& x, const Value& low, const Value& high) {
  // Measured from the nearer bound, so that rounding cannot cross the other.
  return {select(x < 0, low + (high - low) * inv_logit(x), high - (high - low) * inv_logit(-x)),
          mchmc::log(high - low) - log1p_exp(x) - log1p_exp(-x)};
}

/// An infinite bound is none.
Constrained within_any_bounds(const Value& x, const Value& low, const Value& high) {
  const Condition has_low = low > -HUGE_VAL;
  const Condition has_high = high < HUGE_VAL;
  const Value finite_low = select(has_low, low, select(has_high, high - 1, 0));
  const Value finite_high = select(has_high, high, finite_low + 1);
  const Constrained both = between_bounds(x, finite_low, finite_high);
  const Value gap = mchmc::exp(x);
  return {select(has_low, select(has_high, both.value, finite_low + gap),
                 select(has_high, finite_high - gap, x)),
          select(has_low, select(has_high, both.log_jacobian, x), select(has_high, x, 0))};
}

std::vector<int> last_two_of(const std::vector<int>& shape) {
  return {shape.end() - std::min<std::ptrdiff_t>(2, std::ssize(shape)), shape.end()};
}

Constrained constrain_matrices(Support::Kind kind, const Value& x, const std::vector<int>& shape) {
  if (shape.size() == 2) {
    return constrain_matrix(kind, x, shape);
  }
  std::vector<Value> values;
  std::vector<Value> log_jacobians;
  for (int i = 0; i < shape.front(); ++i) {
    const Constrained part = constrain_matrices(kind, x[i], {shape.begin() + 1, shape.end()});
    values.push_back(part.value);
    log_jacobians.push_back(part.log_jacobian);
  }
  return {reshaped(concatenate(values), shape), concatenate(log_jacobians)};
}

}  // namespace

std::vector<int> unconstrained_shape(const Support& support, const std::vector<int>& shape) {
  using Kind = Support::Kind;
  require_fitting_bounds(support, shape);
  const Kind kind = support.kind;
  std::vector<int> result = shape;
  if (is_matrix_kind(kind)) {
    const auto count = static_cast<int>(free_entries(kind, last_two_of(shape)).size());
    result.pop_back();
    result.back() = count;
  } else if (kind == Kind::kPeriodic) {
    result.push_back(2);
  } else if (kind == Kind::kOrdered) {
    require_row_of(0, shape, "ordered");
  } else if (kind == Kind::kUnitVector) {
    require_row_of(2, shape, "a unit vector");
  } else if (kind == Kind::kSimplex || kind == Kind::kLogRatioSimplex) {
    require_row_of(1, shape, "a simplex");
    --result.back();
  } else if (kind == Kind::kSumToZero || kind == Kind::kSumToZeroMatrix) {
    require_row_of(1, shape, "a sum-to-zero vector");
    --result.back();
  }
  if (kind == Kind::kLogRatioColumns || kind == Kind::kSumToZeroMatrix) {
    require_row_of(1, with_last_swapped(shape), "each column");
    --result.end()[-2];
  }
  return result;
}

void name_coordinates(Support::Kind kind, const VariableInfo& parameter,
                      const std::vector<int>& free_shape, CoordinateOrder order,
                      EntryNames& names) {
  VariableInfo coordinates = parameter;
  coordinates.shape = free_shape;
  if (is_matrix_kind(kind)) {
    const std::vector<int> of_matrix = last_two_of(parameter.shape);
    const std::vector<int> entries = free_entries(kind, of_matrix);
    for (int first = 0; first < size_of(parameter.shape); first += size_of(of_matrix)) {
      for (const int entry : entries) {
        names.add({name_of_entry(parameter, first + entry)});
      }
    }
  } else if (kind == Support::Kind::kPeriodic) {
    names.add(parameter, {".x", ".y"});
  } else if (order == CoordinateOrder::kByColumns) {
    for (int i = 0; i < size_of(free_shape); ++i) {
      names.add({name_of_entry(coordinates, place_before_swap(free_shape, i))});
    }
  } else {
    if (!parameter.words.empty() && free_shape.front() != parameter.shape.front()) {
      coordinates.words.clear();
    }
    names.add(std::move(coordinates));
  }
}

Constrained constrain(const Support& support, const Value& x, const std::vector<int>& shape) {
  const auto& [kind, low, high] = support;
  switch (kind) {
    case Support::Kind::kNone:
      return {x, 0};
    case Support::Kind::kLower:
      return {is_number(low, 0) ? mchmc::exp(x) : low + mchmc::exp(x), x};
    case Support::Kind::kUpper:
      return {high - mchmc::exp(x), x};
    case Support::Kind::kBetween:
      return between_bounds(x, low, high);
    case Support::Kind::kAnyBounds:
      return within_any_bounds(x, low, high);
    case Support::Kind::kAffine:
      return shifted_and_scaled(x, low, high);
    case Support::Kind::kPeriodic:
      return on_ring(x, low, high, shape);
    default:
      return is_matrix_kind(kind) ? constrain_matrices(kind, x, shape)
                                  : constrain_vectors(kind, is_number(low, 0), x);
  }
}

}  // namespace mchmc::detail
