#pragma once

// Work on all rows of a matrix at once. A vector counts as one row.

#include <string_view>
#include <utility>
#include <vector>

#include <mchmc/kit/value.hpp>
#include <optional>
#include "targets/compiler/graph/values.hpp"

namespace mchmc::detail {

/// An array whose entry i is the source's entry(i), by flat indices. The shape is checked before
/// anything is allocated.
template <class Entry>
Value rearranged(const Value& source, std::vector<int> shape, Entry entry) {
  std::vector<int> entries(size_of(shape));
  for (int i = 0; i < std::ssize(entries); ++i) {
    entries[i] = entry(i);
  }
  return gathered(source, std::move(entries), std::move(shape));
}

/// Combines the items along the first axis in pairs, so that the operations are few and long, and
/// rounding errors stay small. There must be at least one.
Value folded_in_pairs(const Value& items, Value (*combine)(const Value&, const Value&));
Value product_of_entries(const Value& x);

/// These throw InputError in the name of `function`.
void require_rows(const Value& value, std::string_view function);
void require_square(const Value& value, std::string_view function);

/// An array of this shape, each of whose rows is the vector. A scalar, or a value that has the
/// shape already, stays as it is.
Value in_each_row(const Value& row, const std::vector<int>& shape);

/// An array of this shape, with one of the numbers all along each row. A scalar stays as it is.
Value along_each_row(const Value& numbers, const std::vector<int>& shape);

/// So many entries of each row.
Value part_of_rows(const Value& x, int first, int count);

/// Each row of the left, and then that of the right. One of them may be a scalar.
Value joined_rows(const Value& left, const Value& right);

Value cumulative_rows(const Value& x);

/// A scalar for a vector, and a vector for a matrix.
Value row_sums(const Value& x);
Value row_log_sum_exps(const Value& x);

/// The transpose of a matrix, or of each matrix in an array; and the shape of that.
Value with_last_axes_swapped(const Value& x);
std::vector<int> with_last_swapped(std::vector<int> shape);
/// Where entry i of that lies in an array of this shape.
int place_before_swap(const std::vector<int>& shape, int i);

/// Between each row of the left and each of the right. Any weights are one for each column. A
/// caller with a single weight applies it afterwards, so that the distances of data are found once.
Value squared_distances(const Value& left, const Value& right, const std::optional<Value>& weights);

/// With zeros above the diagonal.
Value lower_triangle(const Value& matrix);

}  // namespace mchmc::detail
