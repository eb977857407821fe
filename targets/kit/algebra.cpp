#include "targets/kit/algebra.hpp"

#include <fmt/format.h>

#include <mchmc/errors.hpp>
#include <mchmc/kit/algebra.hpp>
#include <mchmc/kit/functions.hpp>
#include "targets/compiler/graph/node.hpp"

namespace mchmc {

using namespace detail;

namespace {
Value contiguous(const Value& value) {
  return view_of(value).stride == 1 ? value : applied<primitive::Identity>(value);
}

}  // namespace

Value matmul(const Value& matrix, const Value& right) {
  require_axes(matrix, 2, "matmul()");
  if (right.shape().empty() || right.shape().size() > 2 || right.shape()[0] != matrix.columns()) {
    throw InputError(
        fmt::format("matmul() cannot multiply {} by {}", describe(matrix), describe(right)));
  }
  std::vector<Value> parts;
  if (right.shape().size() == 2) {
    for (int column = 0; column < right.columns(); ++column) {
      parts.push_back(matmul(matrix, right.column(column)));
    }
    return transpose(reshaped(concatenate(parts), {right.columns(), matrix.rows()}));
  }
  if (is_constant(view_of(matrix))) {
    const std::vector<View> inputs = {view_of(contiguous(matrix)), view_of(contiguous(right))};
    return value_of({Node::Kind::kProduct, matrix.rows(), inputs, matrix.columns()},
                    {matrix.rows()});
  }
  for (int row = 0; row < matrix.rows(); ++row) {
    parts.push_back(dot(matrix[row], right));
  }
  return concatenate(parts);
}

Value transpose(const Value& matrix) {
  require_axes(matrix, 2, "transpose()");
  std::vector<int> entries(matrix.size());
  for (int i = 0; i < matrix.size(); ++i) {
    entries[i] = i % matrix.rows() * matrix.columns() + i / matrix.rows();
  }
  return detail::gathered(matrix, std::move(entries), {matrix.columns(), matrix.rows()});
}

Value cholesky(const Value& matrix) {
  require_axes(matrix, 2, "cholesky()");
  const int size = matrix.rows();
  if (matrix.columns() != size) {
    throw InputError("cholesky() needs a square matrix, not " + describe(matrix));
  }
  std::vector<Value> below;  // each column, from its diagonal down
  std::vector<Value> padded;
  for (int j = 0; j < size; ++j) {
    Value column = matrix.column(j).tail(size - j);
    for (const Value& earlier : below) {
      column -= earlier.tail(size - j) * earlier.tail(size - j)[0];
    }
    if (is_constant(view_of(column)) && !(column[0].number() > 0)) {
      throw InputError(describe(matrix) + " is not positive definite");
    }
    below.push_back(column / sqrt(column[0]));
    padded.insert(padded.end(), {std::vector<double>(j), below.back()});
  }
  return transpose(reshaped(concatenate(padded), {size, size}));
}

Value detail::solve_rows(const Value& lower, Triangle triangle, const Value& rows) {
  const int size = lower.rows();
  const bool is_vector = rows.shape().size() == 1;
  std::vector<Value> x(size);
  for (int step = 0; step < size; ++step) {
    const int k = triangle == Triangle::kLower ? step : size - 1 - step;
    Value rest = is_vector ? rows[k] : rows.column(k);
    for (int done = 0; done < step; ++done) {
      const int j = triangle == Triangle::kLower ? done : size - 1 - done;
      rest -= lower(std::max(j, k), std::min(j, k)) * x[j];
    }
    x[k] = rest / lower(k, k);
  }
  return is_vector ? stack(x) : transpose(stack(x));
}

template <class>
Value mdivide_left_tri_low(const Argument& lower, const Argument& right) {
  return right.shape().size() == 1
             ? solve_rows(lower, Triangle::kLower, right)
             : transpose(solve_rows(lower, Triangle::kLower, transpose(right)));
}

template <class>
Value mdivide_right_tri_low(const Argument& left, const Argument& lower) {
  return solve_rows(lower, Triangle::kTransposed, left);
}

template Value mdivide_left_tri_low<>(const Argument&, const Argument&);
template Value mdivide_right_tri_low<>(const Argument&, const Argument&);

}  // namespace mchmc
