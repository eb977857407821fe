#include "targets/stan/library/transforms.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "targets/kit/matrix_constraints.hpp"
#include "targets/stan/library/library.hpp"

namespace mchmc::detail::stan {
namespace {

/// A deeper infinity gives NaN, and so rejects the point.
constexpr int kDeepestInfiniteBound = 8;

bool is_throughout(const Value& bound, double number) {
  const Quantity quantity(bound);
  return quantity.is_known() && std::ranges::count(quantity.numbers(), number) == bound.size();
}

/// Whether an infinite constant can come through, by choices and rearrangements.
bool may_be_infinite(const View& view, int depth = 0) {
  const Node& node = *view.node;
  if (is_constant(view)) {
    return std::ranges::any_of(node.numbers(), [](double number) { return std::isinf(number); });
  }
  return node.passes_entries_on() && depth < kDeepestInfiniteBound &&
         std::ranges::any_of(node.inputs,
                             [&](const View& input) { return may_be_infinite(input, depth + 1); });
}

struct Transformed {
  Support support;
  std::vector<int> shape;
};

using Transform = std::function<Transformed(const Call&)>;

void add_transform(Library& library, const std::string& name, const std::string& signatures,
                   const Transform& transform) {
  for (const bool adds_jacobian : {false, true}) {
    const auto formula = [=](const Call& call) -> Quantity {
      const auto [support, shape] = transform(call);
      if (const std::vector<int> needed = unconstrained_shape(support, shape);
          needed != call.shape(0)) {
        throw InputError(fmt::format("its first argument must have the size {}, not {}",
                                     size_text(needed), size_text(call.shape(0))));
      }
      const Constrained constrained = constrain(support, call[0], shape);
      if (adds_jacobian) {
        call.effects.add_jacobian(constrained.log_jacobian);
      }
      return constrained.value;
    };
    library.add(name + (adds_jacobian ? "_jacobian" : "_constrain"), {signatures, formula});
  }
}

/// Its rows have so many more entries than coordinates, and so have its columns.
Transform growing_by(Structure structure, int in_rows, int in_columns = 0) {
  return [=](const Call& call) {
    std::vector<int> shape = call.shape(0);
    shape.back() += in_rows;
    if (in_columns > 0) {
      shape.end()[-2] += in_columns;
    }
    return Transformed{support_of(structure), shape};
  };
}

/// The arguments after the coordinates are the rows and, if they differ, the columns.
Transform to_matrix_of(Structure structure) {
  return [=](const Call& call) {
    std::vector<int> shape = call.shape(0);
    shape.back() = call.integer(1);
    shape.push_back(call.integer(call.count() - 1));
    return Transformed{support_of(structure), shape};
  };
}

}  // namespace

Support support_of(Structure structure) {
  using Kind = Support::Kind;
  switch (structure) {
    case Structure::kOrdered:
      return {Kind::kOrdered, -HUGE_VAL};
    case Structure::kPositiveOrdered:
      return {Kind::kOrdered, 0};
    case Structure::kSimplex:
    case Structure::kRowStochastic:
      return {Kind::kLogRatioSimplex};
    case Structure::kColumnStochastic:
      return {Kind::kLogRatioColumns};
    case Structure::kUnitVector:
      return {Kind::kUnitVector};
    case Structure::kSumToZeroVector:
      return {Kind::kSumToZero};
    case Structure::kSumToZeroMatrix:
      return {Kind::kSumToZeroMatrix};
    case Structure::kCovariance:
      return {Kind::kCovariance};
    case Structure::kCorrelation:
      return {Kind::kCorrelation};
    case Structure::kCovarianceFactor:
      return {Kind::kCovarianceFactor};
    case Structure::kCorrelationFactor:
      return {Kind::kCorrelationFactor};
    default:
      return {};
  }
}

Support support_between(const Value& lower, const Value& upper) {
  using Kind = Support::Kind;
  const Quantity is_open(ValueAccess::holds(lower < upper));
  if (is_open.is_known() && !is_throughout(is_open.value(), 1)) {
    throw InputError("the lower bound must be below the upper one");
  }
  const bool has_lower = !is_throughout(lower, -HUGE_VAL);
  const bool has_upper = !is_throughout(upper, HUGE_VAL);
  if ((has_lower && may_be_infinite(view_of(lower))) ||
      (has_upper && may_be_infinite(view_of(upper)))) {
    return {Kind::kAnyBounds, lower, upper};
  }
  if (has_lower) {
    return has_upper ? Support{Kind::kBetween, lower, upper} : Support{Kind::kLower, lower};
  }
  return has_upper ? Support{Kind::kUpper, {}, upper} : Support();
}

CoordinateOrder order_of(const Support& support, const Type& type) {
  const bool is_grid = type.base == Base::kMatrix && !is_matrix_kind(support.kind);
  return is_grid ? CoordinateOrder::kByColumns : CoordinateOrder::kByRows;
}

void add_transforms(Library& library) {
  const auto add_bounded = [&](const char* name, const char* bounds, auto support_for) {
    add_transform(library, name, fmt::format("real_like(numbers, {})", bounds),
                  [=](const Call& call) {
                    return Transformed{support_for(call), call.shape(0)};
                  });
  };
  add_bounded("lower_bound", "numbers",
              [](const Call& call) { return support_between(call[1], HUGE_VAL); });
  add_bounded("upper_bound", "numbers",
              [](const Call& call) { return support_between(-HUGE_VAL, call[1]); });
  add_bounded("lower_upper_bound", "numbers, numbers",
              [](const Call& call) { return support_between(call[1], call[2]); });
  add_bounded("offset_multiplier", "numbers, numbers", [](const Call& call) {
    return Support{Support::Kind::kAffine, call[1], call[2]};
  });

  const std::string of_vectors = "$1(vector[...])";
  add_transform(library, "ordered", of_vectors, growing_by(Structure::kOrdered, 0));
  add_transform(library, "positive_ordered", of_vectors,
                growing_by(Structure::kPositiveOrdered, 0));
  add_transform(library, "simplex", of_vectors, growing_by(Structure::kSimplex, 1));
  add_transform(library, "unit_vector", of_vectors, growing_by(Structure::kUnitVector, 0));
  add_transform(library, "sum_to_zero", of_vectors, growing_by(Structure::kSumToZeroVector, 1));
  const std::string of_matrices = "$1(matrix[...])";
  add_transform(library, "sum_to_zero", of_matrices, growing_by(Structure::kSumToZeroMatrix, 1, 1));
  add_transform(library, "stochastic_row", of_matrices, growing_by(Structure::kRowStochastic, 1));
  add_transform(library, "stochastic_column", of_matrices,
                growing_by(Structure::kColumnStochastic, 0, 1));

  const std::string to_square =
      "matrix(vector, int); matrix[](vector[], int); matrix[,](vector[,], int)";
  add_transform(library, "cov_matrix", to_square, to_matrix_of(Structure::kCovariance));
  add_transform(library, "corr_matrix", to_square, to_matrix_of(Structure::kCorrelation));
  add_transform(library, "cholesky_factor_corr", to_square,
                to_matrix_of(Structure::kCorrelationFactor));
  add_transform(
      library, "cholesky_factor_cov",
      "matrix(vector, int, int); matrix[](vector[], int, int); matrix[,](vector[,], int, int)",
      to_matrix_of(Structure::kCovarianceFactor));
}

}  // namespace mchmc::detail::stan
