#pragma once

#include "cuda/core/team.hpp"
#include "cuda/core/value.hpp"
#include "cuda/core/vector.hpp"

namespace mchmc::detail {

/// A view of a matrix that all chains share.
template <class T>
struct Matrix {
  const T* first;
  int rows;
  int columns;
  int row_stride;
  int column_stride;
  bool has_padded_columns = false;

  MCHMC_FN static Matrix by_rows(const T* first, int rows, int columns) {
    return {first, rows, columns, columns, 1};
  }

  /// The quickest order. The entries of a block of rows are adjacent in each column, which suits
  /// both a CPU's registers and a team's reads. It must begin at a padded place.
  MCHMC_FN static Matrix by_padded_columns(const T* first, int rows, int columns) {
    return {first, rows, columns, 1, padded(rows), true};
  }

  MCHMC_FN Matrix transposed() const { return {first, columns, rows, column_stride, row_stride}; }
};

/// Stores the matrix of entry(row, column) at the end of a list, for by_padded_columns.
template <class List, class Entry>
void append_padded_columns(List& list, int rows, int columns, Entry entry) {
  for (int column = 0; column < columns; ++column) {
    for (int row = 0; row < padded(rows); ++row) {
      list.push_back(row < rows ? entry(row, column) : 0);
    }
  }
}

/// A triangular matrix stores its zeros like a full one, but a product skips most of them.
enum class Shape { kFull, kLower, kUpper };

/// Does the rows from `row` on, Block at a time with their sums in registers, while every member of
/// the team has that many left. Returns the first row not done.
template <int Block, Shape Form, class Team, class V, class Sink>
MCHMC_FN int multiply_blocks(const Team& team, Matrix<Scalar<V>> matrix, Vector<V> x, int row,
                             Sink& sink) {
  const long row_step = static_cast<long>(team.size()) * matrix.row_stride;
  const int reach = Block == 1 ? 1 : Block * team.size() - team.rank();
  MCHMC_KEEP_LOOP
  for (; row + reach <= matrix.rows; row += Block * team.size()) {
    Array<V, Block> sums{};
    const int block_start = row - team.rank();
    const int block_end = block_start + Block * team.size();
    const int begin = Form == Shape::kUpper ? block_start : 0;
    const int end =
        Form == Shape::kLower && block_end < matrix.columns ? block_end : matrix.columns;
    const Scalar<V>* entry = matrix.first + static_cast<long>(row) * matrix.row_stride +
                             static_cast<long>(begin) * matrix.column_stride;
    const auto add_column = [&](int column, Array<V, Block>& to) {
      const V factor = x[column];
      MCHMC_UNROLL
      for (int k = 0; k < Block; ++k) {
        to[k] += factor * entry[k * row_step];
      }
      entry += matrix.column_stride;
    };
    int column = begin;
    constexpr int kEnoughSums = 8;
    if constexpr (std::is_same_v<Team, Solo> && Block < kEnoughSums) {
      // A CPU needs several running sums to hide the latency of one.
      constexpr int kWays = Block == 1 ? 4 : 2;
      Array<Array<V, Block>, kWays> partial{};
      for (; column + kWays <= end; column += kWays) {
        MCHMC_UNROLL
        for (int way = 0; way < kWays; ++way) {
          add_column(column + way, partial[way]);
        }
      }
      MCHMC_UNROLL
      for (int way = 0; way < kWays; ++way) {
        sums += partial[way];
      }
    }
    MCHMC_KEEP_LOOP
    for (; column < end; ++column) {
      add_column(column, sums);
    }
    MCHMC_UNROLL
    for (int k = 0; k < Block; ++k) {
      sink(row + k * team.size(), sums[k]);
    }
  }
  return row;
}

/// Like multiply_blocks, for padded columns. A member takes four adjacent rows with each load.
template <int Block, Shape Form, class Team, class V, class Sink>
MCHMC_FN int multiply_quads(const Team& team, Matrix<V> matrix, Vector<V> x, int row, Sink& sink) {
  const int row_step = 4 * team.size();
  MCHMC_KEEP_LOOP
  for (; row + (Block - 1) * row_step < matrix.rows; row += Block * row_step) {
    Array<Array<V, 4>, Block> sums{};
    const int block_start = row - 4 * team.rank();
    const int block_end = block_start + Block * row_step;
    const int end =
        Form == Shape::kLower && block_end < matrix.columns ? block_end : matrix.columns;
    MCHMC_UNROLL_SOME
    for (int column = Form == Shape::kUpper ? block_start : 0; column < end; ++column) {
      const V factor = x[column];
      const V* entries = matrix.first + row + static_cast<long>(column) * matrix.column_stride;
      MCHMC_UNROLL
      for (int k = 0; k < Block; ++k) {
        const Quad<V> quad = *reinterpret_cast<const Quad<V>*>(entries + k * row_step);
        sums[k] += {factor * quad[0], factor * quad[1], factor * quad[2], factor * quad[3]};
      }
    }
    MCHMC_UNROLL
    for (int k = 0; k < 4 * Block; ++k) {
      if (const int i = row + k / 4 * row_step + k % 4; i < matrix.rows) {
        sink(i, sums[k / 4][k % 4]);
      }
    }
  }
  return row;
}

/// Calls sink(i, (matrix·x)ᵢ) for every row. The sink must not write to x.
template <Shape Form = Shape::kFull, class Team, class V, class Sink>
MCHMC_FN void multiply(const Team& team, Matrix<Scalar<V>> matrix, Vector<V> x, Sink sink) {
  if constexpr (KnowsSizes<Team>) {
    if (matrix.has_padded_columns) {
      constexpr int kQuads = Form == Shape::kFull ? 3 : 1;
      const int row = multiply_quads<kQuads, Form>(team, matrix, x, 4 * team.rank(), sink);
      if constexpr (kQuads > 1) {
        multiply_quads<1, Form>(team, matrix, x, row, sink);
      }
      return team.synchronise();
    }
  }
  constexpr int kWidest = std::is_same_v<Team, Solo> ? 12 : 8;
  constexpr int kNarrow = 4;
  int row = multiply_blocks<kWidest, Form>(team, matrix, x, team.rank(), sink);
  row = multiply_blocks<kNarrow, Form>(team, matrix, x, row, sink);
  multiply_blocks<1, Form>(team, matrix, x, row, sink);
  team.synchronise();
}

}  // namespace mchmc::detail
