#pragma once

// The preconditioner S does the job of HMC's mass matrix, with S·Sᵀ as its inverse. The dynamics
// run in y, where x = S·y, so the drift is along S·u and the force is Sᵀg, with g = ∇ln p. The
// equations of Robnik et al., JMLR 24, 2023, are those of S = I.

#include "cuda/core/matrix_product.hpp"
#include "cuda/core/team.hpp"

namespace mchmc::detail {

/// Checkpoints hold these as numbers: add new ones last.
enum class PreconditionerKind { kNone, kDiagonal, kDense };

template <class T>
struct PreconditionerView {
  PreconditionerKind kind;
  int dimension;
  const T* entries;  // S's diagonal, or a lower triangular S and then Sᵀ, as padded columns

  /// (S·v)ᵢ from vᵢ, where S is not dense.
  template <class V>
  MCHMC_FN V scaled(int i, V entry) const {
    return kind == PreconditionerKind::kDiagonal ? entry * entries[i] : entry;
  }

  /// Calls sink(i, (S·v)ᵢ) for every i, or the same for Sᵀ.
  template <bool Transposed, class Chain, class Entries, class Sink>
  MCHMC_FN void times(const Chain& chain, Entries v, Sink sink) const {
    if (kind == PreconditionerKind::kDense) {
      const T* first = entries + (Transposed ? padded(dimension) * dimension : 0);
      multiply<Transposed ? Shape::kUpper : Shape::kLower>(
          chain.team, Matrix<T>::by_padded_columns(first, dimension, dimension), chain.in_memory(v),
          sink);
    } else {
      for_each(chain.team, chain.coordinates(), [&](auto i) { sink(i, scaled(i, v[i])); });
    }
  }
};

}  // namespace mchmc::detail
