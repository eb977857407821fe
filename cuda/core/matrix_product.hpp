#pragma once

#include "mchmc/cuda/core/value.hpp"
#include "mchmc/cuda/core/vector.hpp"

namespace mchmc::detail {

/// A view of a matrix that all chains share.
template <class T>
struct Matrix {
  const T* first;
  int rows;
  int columns;
  int row_stride;
  int column_stride;

  MCHMC_FN static Matrix by_rows(const T* first, int rows, int columns) {
    return {first, rows, columns, columns, 1};
  }

  MCHMC_FN static Matrix by_columns(const T* first, int rows, int columns) {
    return {first, rows, columns, 1, rows};
  }

  MCHMC_FN Matrix transposed() const { return {first, columns, rows, column_stride, row_stride}; }
};

/// Of a triangular matrix. Its zeros are stored all the same, and most of them are skipped.
enum class Shape { kFull, kLower, kUpper };

/// Does the rows from `row` on, Block at a time with their sums in registers, while that many are
/// left. Returns the first row not done.
template <int Block, Shape Form, class Team, class V, class Sink>
MCHMC_FN int multiply_blocks(const Team& team, Matrix<Scalar<V>> matrix, Vector<V> x, int row,
                             Sink& sink) {
  const long row_step = static_cast<long>(team.size()) * matrix.row_stride;
  for (; row + (Block - 1) * team.size() < matrix.rows; row += Block * team.size()) {
    Array<V, Block> sums{};
    const int begin = Form == Shape::kUpper ? row : 0;
    const int end = Form == Shape::kLower ? row + (Block - 1) * team.size() + 1 : matrix.columns;
    const Scalar<V>* entry = matrix.first + static_cast<long>(row) * matrix.row_stride +
                             static_cast<long>(begin) * matrix.column_stride;
    for (int column = begin; column < end; ++column) {
      const V factor = x[column];
      MCHMC_UNROLL
      for (int k = 0; k < Block; ++k) {
        sums[k] += factor * entry[k * row_step];
      }
      entry += matrix.column_stride;
    }
    MCHMC_UNROLL
    for (int k = 0; k < Block; ++k) {
      sink(row + k * team.size(), sums[k]);
    }
  }
  return row;
}

/// Calls sink(i, (matrix·x)ᵢ) for every row. The sink must not write to x.
template <Shape Form = Shape::kFull, class Team, class V, class Sink>
MCHMC_FN void multiply(const Team& team, Matrix<Scalar<V>> matrix, Vector<V> x, Sink sink) {
  int row = multiply_blocks<8, Form>(team, matrix, x, team.rank(), sink);
  row = multiply_blocks<4, Form>(team, matrix, x, row, sink);
  multiply_blocks<1, Form>(team, matrix, x, row, sink);
  team.synchronise();
}

}  // namespace mchmc::detail
