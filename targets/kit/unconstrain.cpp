#include "targets/kit/unconstrain.hpp"

#include <fmt/format.h>

#include <numbers>
#include <numeric>

#include <mchmc/errors.hpp>
#include "targets/definition.hpp"
#include "targets/kit/arrays/rows.hpp"
#include "targets/kit/matrix_constraints.hpp"
#include "targets/kit/unconstrain_matrix.hpp"
#include "targets/kit/vector_constraints.hpp"
#include "targets/shapes.hpp"

namespace mchmc::detail {
namespace {

/// Entries that should all be 0 may be left as rounding errors, whose sum is as large as they are.
constexpr double kRoundingOfZeros = 1e-12;

/// Transposes each matrix of an array of this shape.
std::vector<double> swapped(const std::vector<double>& entries, const std::vector<int>& shape) {
  std::vector<double> result(entries.size());
  for (int i = 0; i < std::ssize(result); ++i) {
    result[i] = entries[place_before_swap(shape, i)];
  }
  return result;
}

/// Sets the coordinates of one parameter whose values are given.
class ParameterInverse {
 public:
  ParameterInverse(const TargetDefinition& target, const ParameterPlace& place,
                   std::span<const double> values, std::span<const double> bounds)
      : target_(target),
        place_(place),
        variable_(target.variables[place.variable]),
        values_(values.subspan(place.first_value, size_of(variable_.shape))),
        low_(bounds.subspan(place.first_bound, place.low_count)),
        high_(bounds.subspan(place.first_bound + place.low_count, place.high_count)) {}

  void write_to(std::span<double> all_coordinates) const {
    double* x = all_coordinates.data() + place_.first_coordinate;
    if (place_.order == CoordinateOrder::kByRows) {
      return write_by_rows(x);
    }
    const std::vector<int> free_shape = unconstrained_shape({shaping_kind()}, variable_.shape);
    std::vector<double> by_rows(size_of(free_shape));
    write_by_rows(by_rows.data());
    std::ranges::copy(swapped(by_rows, free_shape), x);
  }

 private:
  using Kind = Support::Kind;

  /// Bounds do not change the shape of the coordinates.
  Kind shaping_kind() const {
    return place_.kind == Kind::kBetween || place_.kind == Kind::kAffine ? Kind::kNone
                                                                         : place_.kind;
  }

  void write_by_rows(double* x) const {
    const Kind kind = place_.kind;
    if (is_matrix_kind(kind)) {
      unconstrain_matrix(kind, variable_, values_, x);
    } else if (kind == Kind::kPeriodic) {
      place_on_ring(x);
    } else if (kind == Kind::kSimplex) {
      const int width = variable_.shape.back();
      for (int first = 0; first < count(); first += width) {
        join_sticks(first, width, x + first / width * (width - 1));
      }
    } else if (kind == Kind::kSumToZero || kind == Kind::kSumToZeroMatrix ||
               kind == Kind::kLogRatioSimplex || kind == Kind::kLogRatioColumns) {
      std::ranges::copy(in_orthonormal_basis(), x);
    } else {
      if (kind == Kind::kUnitVector) {
        require_unit_rows();
      }
      for (int i = 0; i < count(); ++i) {
        x[i] = coordinate_of(i);
      }
    }
  }

  int count() const { return static_cast<int>(values_.size()); }
  double low(int i) const { return low_[low_.size() == 1 ? 0 : i]; }
  double high(int i) const { return high_[high_.size() == 1 ? 0 : i]; }

  double coordinate_of(int i) const {
    switch (place_.kind) {
      case Support::Kind::kLower:
        return log_distance_above(i, low(i));
      case Support::Kind::kUpper:
        return log_distance_below(i, high(i));
      case Support::Kind::kBetween:
        return log_distance_above(i, low(i)) - log_distance_below(i, high(i));
      case Support::Kind::kAnyBounds:
        if (std::isinf(low(i))) {
          return std::isinf(high(i)) ? values_[i] : log_distance_below(i, high(i));
        }
        return log_distance_above(i, low(i)) -
               (std::isinf(high(i)) ? 0 : log_distance_below(i, high(i)));
      case Support::Kind::kAffine:
        return (values_[i] - low(i)) / high(i);
      case Support::Kind::kOrdered:
        if (i % variable_.shape.back() > 0) {
          return log_distance_above(i, values_[i - 1]);
        }
        return low(i) == 0 ? log_distance_above(i, 0) : values_[i];
      default:
        return values_[i];
    }
  }

  /// A value beyond the bounds wraps around.
  void place_on_ring(double* x) const {
    for (int i = 0; i < count(); ++i) {
      const double turns = (values_[i] - (low(i) + high(i)) / 2) / (high(i) - low(i));
      *x++ = std::cos(2 * std::numbers::pi * turns);
      *x++ = std::sin(2 * std::numbers::pi * turns);
    }
  }

  void require_unit_rows() const {
    const int width = variable_.shape.back();
    for (auto row = values_.begin(); row != values_.end(); row += width) {
      const double length = std::sqrt(std::inner_product(row, row + width, row, 0.0));
      if (!(std::abs(length - 1) <= kToleranceOfValues)) {
        throw InputError(
            fmt::format("the unit vector '{}' must have length 1, not {}", variable_.name, length));
      }
    }
  }

  /// The rows lose an entry each, or the columns, or first the rows and then the columns.
  std::vector<double> in_orthonormal_basis() const {
    const Kind kind = place_.kind;
    const bool has_shares = kind == Kind::kLogRatioSimplex || kind == Kind::kLogRatioColumns;
    for (int i = 0; has_shares && i < count(); ++i) {
      log_distance_above(i, 0);  // for its error
    }
    std::vector<double> entries(values_.begin(), values_.end());
    std::vector<int> shape = variable_.shape;
    for (int i = 0; kind == Kind::kSumToZeroMatrix && i < count(); ++i) {
      entries[place_in_basis(shape, i)] = values_[i];
    }
    if (kind != Kind::kLogRatioColumns) {
      entries = with_shorter_rows(entries, shape.back()--, has_shares);
    }
    if (kind == Kind::kLogRatioColumns || kind == Kind::kSumToZeroMatrix) {
      std::vector<int> of_columns = with_last_swapped(shape);
      entries = with_shorter_rows(swapped(entries, shape), of_columns.back()--, has_shares);
      entries = swapped(entries, of_columns);
    }
    return entries;
  }

  std::vector<double> with_shorter_rows(std::vector<double> entries, int width,
                                        bool has_shares) const {
    std::vector<double> coordinates(entries.size() / width * (width - 1));
    for (std::size_t row = 0; row < entries.size() / width; ++row) {
      const std::span<double> own = std::span(entries).subspan(row * width, width);
      if (has_shares) {
        require_sum_of_one(own);
        std::ranges::transform(own, own.begin(), [](double share) { return std::log(share); });
        const double mean = std::reduce(own.begin(), own.end()) / width;
        std::ranges::transform(own, own.begin(), [&](double each) { return each - mean; });
      }
      project_on_basis(own, coordinates.data() + row * (width - 1));
    }
    return coordinates;
  }

  void require_sum_of_one(std::span<const double> shares) const {
    const double total = std::reduce(shares.begin(), shares.end());
    if (!(std::abs(total - 1) <= kToleranceOfValues)) {
      throw InputError(fmt::format("the shares of the simplex '{}' must add up to 1, not {}",
                                   variable_.name, total));
    }
  }

  /// The basis of summing_to_zero() is orthonormal.
  void project_on_basis(std::span<const double> row, double* x) const {
    double total = row.front();
    double magnitude = std::abs(total);
    for (int n = 1; n < std::ssize(row); ++n) {
      x[n - 1] = (total - n * row[n]) / std::sqrt(n * (n + 1.0));
      total += row[n];
      magnitude += std::abs(row[n]);
    }
    if (!(std::abs(total) <= kToleranceOfValues * magnitude + kRoundingOfZeros)) {
      throw InputError(
          fmt::format("the entries of '{}' must add up to 0, not {}", variable_.name, total));
    }
  }

  /// Each coordinate is the log odds of a share against all later ones, shifted as in on_simplex().
  void join_sticks(int first, int width, double* x) const {
    const std::span<const double> shares = values_.subspan(first, width);
    require_sum_of_one(shares);
    log_distance_above(first + width - 1,
                       0);  // The last has no coordinate, and must be positive too.
    double later = shares.back();
    for (int k = width - 2; k >= 0; --k) {
      x[k] = log_distance_above(first + k, 0) - std::log(later) + std::log(width - 1 - k);
      later += shares[k];
    }
  }

  double log_distance_above(int i, double bound) const {
    require(values_[i] > bound, i, "above", bound);
    return std::log(values_[i] - bound);
  }

  double log_distance_below(int i, double bound) const {
    require(values_[i] < bound, i, "below", bound);
    return std::log(bound - values_[i]);
  }

  void require(bool holds, int i, const char* side, double bound) const {
    if (!holds) {
      throw InputError(fmt::format("{} must be {} {}, not {}",
                                   target_.names[place_.first_value + i], side, bound, values_[i]));
    }
  }

  const TargetDefinition& target_;
  const ParameterPlace& place_;
  const VariableInfo& variable_;
  std::span<const double> values_;
  std::span<const double> low_;
  std::span<const double> high_;
};

}  // namespace

void unconstrain_model(const TargetDefinition& target, std::span<const double> values,
                       std::span<double> x) {
  std::vector<double> bounds = run_on_host(target.constraints.bounds, x);
  for (const ParameterPlace& place : target.constraints.parameters) {
    const bool is_empty = size_of(target.variables[place.variable].shape) == 0;
    if (is_empty || std::isnan(values[place.first_value])) {
      continue;
    }
    if (place.has_varying_bounds) {
      bounds = run_on_host(target.constraints.bounds, x);
    }
    ParameterInverse(target, place, values, bounds).write_to(x);
  }
}

}  // namespace mchmc::detail
