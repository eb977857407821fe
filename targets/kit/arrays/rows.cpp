#include "targets/kit/arrays/rows.hpp"

#include <fmt/format.h>

#include <cmath>

#include <mchmc/errors.hpp>
#include <mchmc/kit/functions.hpp>

namespace mchmc::detail {
namespace {

bool is_one_row(const Value& x) {
  return x.shape().size() < 2;
}

Value folded_columns(const Value& matrix, double of_none,
                     Value (*combine)(const Value&, const Value&)) {
  if (matrix.columns() == 0) {
    return std::vector<double>(matrix.rows(), of_none);
  }
  return folded_in_pairs(transpose(matrix), combine);
}

}  // namespace

Value folded_in_pairs(const Value& items, Value (*combine)(const Value&, const Value&)) {
  const int count = items.shape().front();
  const int half = count / 2;
  if (half == 0) {
    return items[0];
  }
  const Value pairs = folded_in_pairs(combine(items.head(half), items.tail(half)), combine);
  return count % 2 == 0 ? pairs : combine(pairs, items[half]);
}

Value product_of_entries(const Value& x) {
  return x.size() == 0 ? 1 : folded_in_pairs(flattened(x), mchmc::operator*);
}

void require_rows(const Value& value, std::string_view function) {
  if (value.shape().empty() || value.shape().size() > 2) {
    throw InputError(
        fmt::format("{} needs a vector or a matrix, not {}", function, describe(value)));
  }
}

void require_square(const Value& value, std::string_view function) {
  if (value.shape().size() != 2 || value.rows() != value.columns()) {
    throw InputError(fmt::format("{} needs a square matrix, not {}", function, describe(value)));
  }
}

Value in_each_row(const Value& row, const std::vector<int>& shape) {
  if (row.shape().empty() || row.shape() == shape) {
    return row;
  }
  return rearranged(row, shape, [&](int i) { return i % shape.back(); });
}

Value along_each_row(const Value& numbers, const std::vector<int>& shape) {
  if (numbers.shape().empty()) {
    return numbers;
  }
  return rearranged(numbers, shape, [&](int i) { return i / shape.back(); });
}

Value part_of_rows(const Value& x, int first, int count) {
  if (is_one_row(x)) {
    return x.segment(first, count);
  }
  const int width = x.columns();
  return rearranged(x, {x.rows(), count},
                    [&](int i) { return i / count * width + first + i % count; });
}

Value joined_rows(const Value& left, const Value& right) {
  if (is_one_row(left) && is_one_row(right)) {
    return concatenate({left, right});
  }
  // A scalar is one column, which does not advance from row to row.
  const int left_step = is_one_row(left) ? 0 : left.columns();
  const int right_step = is_one_row(right) ? 0 : right.columns();
  const int left_width = is_one_row(left) ? 1 : left_step;
  const int width = left_width + (is_one_row(right) ? 1 : right_step);
  const int rows = is_one_row(left) ? right.rows() : left.rows();
  const int first_of_right = left.size();
  return rearranged(concatenate({left, right}), {rows, width}, [&](int i) {
    const int row = i / width;
    const int column = i % width;
    return column < left_width ? row * left_step + column
                               : first_of_right + row * right_step + column - left_width;
  });
}

// The loop runs along the shorter axis, so it is never longer than the root of the size.
Value cumulative_rows(const Value& x) {
  if (is_one_row(x)) {
    return cumulative_sum(x);
  }
  if (x.size() == 0) {
    return x;
  }
  std::vector<Value> parts;
  if (x.rows() <= x.columns()) {
    for (int row = 0; row < x.rows(); ++row) {
      parts.push_back(cumulative_sum(x[row]));
    }
    return stack(parts);
  }
  parts.push_back(x.column(0));
  for (int column = 1; column < x.columns(); ++column) {
    parts.push_back(parts.back() + x.column(column));
  }
  return transpose(stack(parts));
}

Value row_sums(const Value& x) {
  if (is_one_row(x)) {
    return mchmc::sum(x);
  }
  return folded_columns(x, 0, [](const Value& a, const Value& b) { return a + b; });
}

Value row_log_sum_exps(const Value& x) {
  if (is_one_row(x)) {
    return log_sum_exp(x);
  }
  return folded_columns(x, -HUGE_VAL,
                        [](const Value& a, const Value& b) { return log_sum_exp(a, b); });
}

std::vector<int> with_last_swapped(std::vector<int> shape) {
  std::swap(shape.end()[-2], shape.back());
  return shape;
}

int place_before_swap(const std::vector<int>& shape, int i) {
  const int rows = shape.end()[-2];
  const int columns = shape.back();
  const int within = i % (rows * columns);
  return i - within + within % rows * columns + within / rows;
}

Value with_last_axes_swapped(const Value& x) {
  return rearranged(x, with_last_swapped(x.shape()),
                    [&](int i) { return place_before_swap(x.shape(), i); });
}

Value squared_distances(const Value& left, const Value& right,
                        const std::optional<Value>& weights) {
  const std::vector<int> shape = {left.rows(), right.rows()};
  Value total = 0;
  for (int k = 0; k < left.columns(); ++k) {
    const Value squares =
        mchmc::square(along_each_row(left.column(k), shape) - in_each_row(right.column(k), shape));
    const Value term = weights ? squares * (*weights)[k] : squares;
    total = k == 0 ? term : total + term;
  }
  return total;
}

Value lower_triangle(const Value& matrix) {
  const int width = matrix.columns();
  return rearranged(concatenate({0, matrix}), matrix.shape(),
                    [&](int i) { return i % width > i / width ? 0 : i + 1; });
}

}  // namespace mchmc::detail
