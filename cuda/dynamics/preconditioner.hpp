#pragma once

// With x = S·y, the dynamics run in y: the drift is along S·u, and the force is Sᵀg.

#include "mchmc/cuda/core/matrix_product.hpp"
#include "mchmc/cuda/core/team.hpp"

namespace mchmc::detail {

enum class PreconditionerKind { kNone, kDiagonal, kDense };

template <class T>
struct PreconditionerView {
  PreconditionerKind kind;
  int dimension;
  const T* entries;  // S's diagonal, or a lower triangular S column by column

  /// Calls sink(i, (S·v)ᵢ) for every i, or the same for Sᵀ.
  template <bool Transposed, class Team, class V, class Sink>
  MCHMC_FN void times(const Team& team, Vector<V> v, Sink sink) const {
    if (kind == PreconditionerKind::kDense) {
      const auto lower = Matrix<T>::by_columns(entries, dimension, dimension);
      multiply<Transposed ? Shape::kUpper : Shape::kLower>(
          team, Transposed ? lower.transposed() : lower, v, sink);
    } else if (kind == PreconditionerKind::kDiagonal) {
      for_each(team, dimension, [&](int i) { sink(i, v[i] * entries[i]); });
    } else {
      for_each(team, dimension, [&](int i) { sink(i, v[i]); });
    }
  }
};

}  // namespace mchmc::detail
