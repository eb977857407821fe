#pragma once

#include <Eigen/Core>

namespace mchmc::detail {

/// Eigen transposes a square of this side within registers.
inline constexpr int kTransposedSide = 4;

template <class From, class To>
void transpose_square(const From* from, Eigen::Index from_stride, To* to, Eigen::Index to_stride) {
  Eigen::Matrix<To, kTransposedSide, kTransposedSide> square;
#pragma GCC unroll 4
  for (int i = 0; i < kTransposedSide; ++i) {
    square.col(i) =
        Eigen::Vector<From, kTransposedSide>::Map(from + i * from_stride).template cast<To>();
  }
  square.transposeInPlace();
#pragma GCC unroll 4
  for (int i = 0; i < kTransposedSide; ++i) {
    Eigen::Vector<To, kTransposedSide>::Map(to + i * to_stride) = square.col(i);
  }
}

/// Between a tile and arrays that lie chain after chain. Each matrix is stored row by row, and its
/// rows begin a stride apart.
template <class From, class To>
[[gnu::flatten]] void transpose(const From* from, int rows, int columns, Eigen::Index from_stride,
                                To* to, Eigen::Index to_stride) {
  const int whole_rows = rows - rows % kTransposedSide;
  const int whole_columns = columns - columns % kTransposedSide;
  for (Eigen::Index row = 0; row < whole_rows; row += kTransposedSide) {
    for (Eigen::Index column = 0; column < whole_columns; column += kTransposedSide) {
      transpose_square(from + row * from_stride + column, from_stride,
                       to + column * to_stride + row, to_stride);
    }
  }
  const int first_ragged_row = whole_columns == columns ? whole_rows : 0;
  for (Eigen::Index row = first_ragged_row; row < rows; ++row) {
    for (Eigen::Index column = row < whole_rows ? whole_columns : 0; column < columns; ++column) {
      to[column * to_stride + row] = static_cast<To>(from[row * from_stride + column]);
    }
  }
}

}  // namespace mchmc::detail
