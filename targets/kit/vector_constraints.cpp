#include "targets/kit/vector_constraints.hpp"

#include <numbers>

#include <mchmc/kit/arrays.hpp>
#include <mchmc/kit/functions.hpp>
#include "targets/kit/arrays/rows.hpp"

namespace mchmc::detail {
namespace {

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

/// By the isometric log ratio. The Jacobian is the product of the shares, times the root of their
/// number.
Constrained on_simplex_by_log_ratios(const Value& x) {
  const Value log_shares = log_softmax(summing_to_zero(x).value);
  const int count = log_shares.shape().back();
  return {mchmc::exp(log_shares), log_shares + std::log(count) / (2 * count)};
}

template <class Map>
Constrained in_each_last_axis(const Value& x, Map map) {
  if (x.shape().size() <= 2) {
    return map(x);
  }
  std::vector<int> shape(x.shape().begin(), x.shape().end() - 1);
  const Constrained rows = map(reshaped(x, {size_of(shape), x.shape().back()}));
  shape.push_back(rows.value.shape().back());
  return {reshaped(rows.value, shape), rows.log_jacobian};
}

template <class Map>
Constrained in_each_column(const Value& x, Map map) {
  const Constrained columns = in_each_last_axis(with_last_axes_swapped(x), map);
  return {with_last_axes_swapped(columns.value), columns.log_jacobian};
}

Constrained summing_to_zero_both_ways(const Value& x) {
  const Constrained matrices =
      in_each_column(in_each_last_axis(x, summing_to_zero).value, summing_to_zero);
  const std::vector<int>& shape = matrices.value.shape();
  return {rearranged(matrices.value, shape, [&](int i) { return place_in_basis(shape, i); }),
          matrices.log_jacobian};
}

}  // namespace

int place_in_basis(const std::vector<int>& shape, int i) {
  const int rows = shape.end()[-2];
  const int columns = shape.back();
  const int within = i % (rows * columns);
  return i - within + (within / columns + 1) % rows * columns + (within + 1) % columns;
}

Constrained constrain_vectors(Support::Kind kind, bool is_positive, const Value& x) {
  switch (kind) {
    case Support::Kind::kOrdered:
      return in_each_last_axis(x, [&](const Value& rows) { return in_order(rows, is_positive); });
    case Support::Kind::kSimplex:
      return in_each_last_axis(x, on_simplex);
    case Support::Kind::kLogRatioSimplex:
      return in_each_last_axis(x, on_simplex_by_log_ratios);
    case Support::Kind::kLogRatioColumns:
      return in_each_column(x, on_simplex_by_log_ratios);
    case Support::Kind::kUnitVector:
      return in_each_last_axis(x, on_sphere);
    case Support::Kind::kSumToZeroMatrix:
      return summing_to_zero_both_ways(x);
    default:
      return in_each_last_axis(x, summing_to_zero);
  }
}

}  // namespace mchmc::detail
