#pragma once

// The preconditioner S does the job of HMC's mass matrix, with S·Sᵀ as its inverse. The dynamics
// run in y, where x = S·y, so the drift is along S·u and the force is Sᵀg, with g = ∇ln p. The
// equations of Robnik et al., JMLR 24, 2023, are those of S = I.

#include "cuda/core/matrix_product.hpp"
#include "cuda/core/team.hpp"

namespace mchmc::detail {

/// Checkpoints hold these as numbers: add new ones last.
enum class PreconditionerKind { kNone, kDiagonal, kDense, kLowRank };

/// A low-rank S is diag(σ)·(I + Σ cₖ·uₖ·uₖᵀ), for orthonormal directions uₖ. They are stored in
/// blocks of so many: each coordinate's entries of all of them, and then their cₖ.
inline constexpr int kDirectionsPerBlock = 4;

template <class T>
struct PreconditionerView {
  PreconditionerKind kind;
  int dimension;
  const T* entries;  // S's diagonal, or a lower triangular S and then Sᵀ, as padded columns
  const T* directions;
  int direction_blocks;

  /// The diagonal's part of (S·v)ᵢ, where S is not dense.
  template <class V>
  MCHMC_FN V scaled(int i, V entry) const {
    return kind == PreconditionerKind::kNone ? entry : entry * entries[i];
  }

  /// Calls sink(i, (S·v)ᵢ) for every i, or the same for Sᵀ. It leaves out the directions.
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

  /// Calls add(i, wᵢ) for parts w that sum to Σ cₖ·uₖ·uₖᵀ·v. The directions are orthogonal, so it
  /// may add them to v itself.
  template <class Chain, class Entries, class Add>
  MCHMC_FN void along_directions(const Chain& chain, Entries v, Add add) const {
    using V = typename Chain::Value;
    if (kind != PreconditionerKind::kLowRank) {
      return;
    }
    MCHMC_KEEP_LOOP
    for (int block = 0; block < direction_blocks; ++block) {
      const T* u = directions + block * kDirectionsPerBlock * (dimension + 1);
      auto along = sum(chain.team, chain.coordinates(), [&](auto i) {
        Array<V, kDirectionsPerBlock> terms;
        MCHMC_UNROLL
        for (int k = 0; k < kDirectionsPerBlock; ++k) {
          terms[k] = v[i] * u[i * kDirectionsPerBlock + k];
        }
        return terms;
      });
      MCHMC_UNROLL
      for (int k = 0; k < kDirectionsPerBlock; ++k) {
        along[k] *= u[dimension * kDirectionsPerBlock + k];
      }
      for_each(chain.team, chain.coordinates(), [&](auto i) {
        V part = along[0] * u[i * kDirectionsPerBlock];
        MCHMC_UNROLL
        for (int k = 1; k < kDirectionsPerBlock; ++k) {
          part += along[k] * u[i * kDirectionsPerBlock + k];
        }
        add(i, part);
      });
    }
  }
};

}  // namespace mchmc::detail
