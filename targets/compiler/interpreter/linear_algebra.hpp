#pragma once

// Operations on one chain's matrices, in no more memory than their results. Nothing pivots or
// branches on a value, so that a pack of chains can share them.

#include "cuda/core/team.hpp"
#include "cuda/core/value.hpp"
#include "targets/compiler/interpreter/instruction.hpp"
#include "targets/compiler/interpreter/matrix_entries.hpp"
#include "targets/compiler/interpreter/symmetric_eigen.hpp"
#include "targets/compiler/primitives/basic.hpp"

namespace mchmc::detail {

template <class V, class Team>
MCHMC_FN void add_product(const Team& team, bool is_lower_and_negated, MatrixSizes sizes,
                          MatrixSource<V> a, MatrixSource<V> b, MatrixEntries<V> out) {
  for_each(team, sizes.rows * sizes.columns, [&](int entry) {
    const int i = entry / sizes.columns;
    const int j = entry - i * sizes.columns;
    if (!is_lower_and_negated || j <= i) {
      V total = sum(Solo(), sizes.inner, [&](int k) { return a(i, k) * b(j, k); });
      if (any(!is_finite(total))) {
        // A row that goes unused has the adjoint 0, and may hold NaN.
        const auto absorbing = [&](int k) {
          return primitive::AbsorbingMultiply::at(a(i, k), b(j, k))[0];
        };
        total = select(is_finite(total), total, sum(Solo(), sizes.inner, absorbing));
      }
      out(i, j) += is_lower_and_negated ? -total : total;
    }
  });
}

// A result that a select has not chosen has the adjoint 0, which must stay so though it holds NaN.
template <class V, class Team, class Entry>
MCHMC_FN Mask<V> are_all_zero(const Team& team, int count, Entry entry) {
  return sum(team, count, [&](int k) { return abs(entry(k)); }) <= V(0);
}

template <class V, class Team, class Entry>
MCHMC_FN void clear_where(const Team& team, Mask<V> holds, int count, Entry entry) {
  if (any(team, holds)) {
    for_each(team, count, [&](int k) { entry(k) = select(holds, V(0), entry(k)); });
  }
}

/// Column by column. A matrix that is not positive definite gives NaN.
template <class V, class Team>
MCHMC_FN void factorise(const Team& team, int order, MatrixSource<V> a, MatrixEntries<V> out) {
  MCHMC_KEEP_LOOP
  for (int j = 0; j < order; ++j) {
    for_each(team, order - j, [&](int below) {
      const int i = j + below;
      out(i, j) = a(i, j) - sum(Solo(), j, [&](int k) { return out(i, k) * out(j, k); });
    });
    const V inverse_root = V(1) / sqrt(out(j, j));
    team.synchronise();
    for_each(team, order, [&](int i) { out(i, j) = i < j ? V(0) : out(i, j) * inverse_root; });
  }
}

/// The steps of factorise() in reverse, in place.
template <class V, class Team>
MCHMC_FN void reverse_factorise(const Team& team, int order, MatrixEntries<V> factor,
                                MatrixEntries<V> adjoint) {
  const auto entry = [&](int k) -> V& { return adjoint(k / order, k % order); };
  const Mask<V> is_unused = are_all_zero<V>(team, order * order, entry);
  MCHMC_KEEP_LOOP
  for (int j = order - 1; j >= 0; --j) {
    const V inverse_root = V(1) / factor(j, j);
    const V through_column = sum(team, order - j - 1, [&](int below) {
      return adjoint(j + 1 + below, j) * factor(j + 1 + below, j);
    });
    const V of_diagonal = V(0.5) * (adjoint(j, j) - through_column * inverse_root);
    team.synchronise();
    for_each(team, order, [&](int i) {
      adjoint(i, j) = i < j ? V(0) : (i == j ? of_diagonal : adjoint(i, j)) * inverse_root;
    });
    MCHMC_KEEP_LOOP
    for (int i = j; i < order; ++i) {
      const V weight = adjoint(i, j);
      for_each(team, j, [&](int k) {
        adjoint(j, k) -= weight * factor(i, k);
        adjoint(i, k) -= weight * factor(j, k);
      });
    }
  }
  clear_where<V>(team, is_unused, order * order, entry);
}

/// Solves in place, for one row of `out`. Both forms read the triangle along its rows.
template <class V, class Team>
MCHMC_FN void substitute(const Team& team, bool is_transposed, int order, MatrixSource<V> lower,
                         MatrixEntries<V> out, int row) {
  const auto entry = [&](int k) -> V& { return out(row, k); };
  const Mask<V> is_unused = are_all_zero<V>(team, order, entry);
  MCHMC_KEEP_LOOP
  for (int done = 0; done < order; ++done) {
    const int k = is_transposed ? order - 1 - done : done;
    const V known =
        sum(team, is_transposed ? 0 : k, [&](int j) { return lower(k, j) * out(row, j); });
    const V solved = (out(row, k) - known) / lower(k, k);
    once(team, [&] { out(row, k) = solved; });
    for_each(team, is_transposed ? k : 0, [&](int j) { out(row, j) -= lower(k, j) * solved; });
  }
  clear_where<V>(team, is_unused, order, entry);
}

template <class V, class Team>
MCHMC_FN void solve(const Team& team, bool is_transposed, MatrixSizes sizes, MatrixSource<V> rows,
                    MatrixSource<V> lower, MatrixEntries<V> out) {
  for_each(team, sizes.rows * sizes.inner, [&](int entry) {
    const int i = entry / sizes.inner;
    out(i, entry - i * sizes.inner) = rows(i, entry - i * sizes.inner);
  });
  if (sizes.rows >= team.size()) {
    for_each(team, sizes.rows,
             [&](int row) { substitute(Solo(), is_transposed, sizes.inner, lower, out, row); });
    return;
  }
  MCHMC_KEEP_LOOP
  for (int row = 0; row < sizes.rows; ++row) {
    substitute(team, is_transposed, sizes.inner, lower, out, row);
  }
}

/// Givens rotations turn the matrix into a triangle R, and the identity into Qᵀ. They are stable
/// without pivots, and keep the determinant. Then R⁻¹·Qᵀ is the inverse.
template <class V, class Team>
MCHMC_FN void invert(const Team& team, int order, MatrixSource<V> a, MatrixEntries<V> out) {
  const auto triangle = [&](int i, int j) -> V& { return out(order + i, j); };
  for_each(team, order * order, [&](int entry) {
    const int i = entry / order;
    const int j = entry - i * order;
    out(i, j) = V(i == j ? 1 : 0);
    triangle(i, j) = a(i, j);
  });
  V log_size(0);
  V sign(1);
  MCHMC_KEEP_LOOP
  for (int j = 0; j < order; ++j) {
    MCHMC_KEEP_LOOP
    for (int i = j + 1; i < order; ++i) {
      const V scale = abs(triangle(j, j)) + abs(triangle(i, j));
      const V along = select(scale <= V(0), V(1), triangle(j, j) / scale);
      const V across = select(scale <= V(0), V(0), triangle(i, j) / scale);
      const V inverse_length = V(1) / sqrt(square(along) + square(across));
      team.synchronise();
      for_each(team, 2 * order, [&](int column) {
        V& upper = column < order ? out(j, column) : triangle(j, column - order);
        V& lower = column < order ? out(i, column) : triangle(i, column - order);
        const V turned = (along * upper + across * lower) * inverse_length;
        lower = (along * lower - across * upper) * inverse_length;
        upper = turned;
      });
    }
    log_size += log(abs(triangle(j, j)));
    sign = select(triangle(j, j) < V(0), -sign, sign);
  }
  for_each(team, order, [&](int column) {
    MCHMC_KEEP_LOOP
    for (int i = order - 1; i >= 0; --i) {
      const V known = sum(Solo(), order - 1 - i, [&](int after) {
        return triangle(i, i + 1 + after) * out(i + 1 + after, column);
      });
      out(i, column) = (out(i, column) - known) / triangle(i, i);
    }
  });
  once(team, [&] {
    out(2 * order, 0) = log_size;
    out(2 * order, 1) = sign;
  });
}

template <class V, class Team>
MCHMC_OUTLINED void run_matrix_operation(Team team, MatrixOperation operation, MatrixSizes sizes,
                                         MatrixSource<V> a, MatrixSource<V> b,
                                         MatrixEntries<V> out) {
  switch (operation) {
    case MatrixOperation::kAddProduct:
    case MatrixOperation::kSubtractLowerProduct:
      return add_product(team, operation != MatrixOperation::kAddProduct, sizes, a, b, out);
    case MatrixOperation::kCholesky:
      return factorise(team, sizes.rows, a, out);
    case MatrixOperation::kCholeskyAdjoint:
      return reverse_factorise(team, sizes.rows, a.entries, out);
    case MatrixOperation::kSolve:
    case MatrixOperation::kSolveTransposed:
      return solve(team, operation != MatrixOperation::kSolve, sizes, a, b, out);
    case MatrixOperation::kInvert:
      return invert(team, sizes.rows, a, out);
    case MatrixOperation::kEigen:
      return JacobiRotations<V, Team>(team, sizes.rows, out).decompose(a);
    case MatrixOperation::kEigenAdjoint:
      return reverse_eigen(team, sizes.rows, a.entries, b.entries, out);
    case MatrixOperation::kNone:
      return;
  }
}

}  // namespace mchmc::detail
