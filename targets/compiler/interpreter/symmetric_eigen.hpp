#pragma once

// The eigenvalues and eigenvectors of one chain's symmetric matrix, by Jacobi's rotations. Their
// order is fixed, so a pack of chains can share them, and a chain that needs none turns by 0.

#include <numbers>

#include "cuda/core/team.hpp"
#include "targets/compiler/interpreter/matrix_entries.hpp"

namespace mchmc::detail {

/// `out` gets a row for each vector, and then one of the values. A matrix of room follows.
template <class V, class Team>
class JacobiRotations {
 public:
  MCHMC_FN JacobiRotations(const Team& team, int order, MatrixEntries<V> out)
      : team_(team), order_(order), out_(out) {}

  /// Of (a + aᵀ)/2. A matrix that is not finite gives NaN.
  MCHMC_FN void decompose(MatrixSource<V> a) const {
    const V mean_size = sum(team_, order_ * order_, [&](int entry) {
      const int i = entry / order_;
      const int j = entry - i * order_;
      vector(i, j) = V(i == j ? 1 : 0);
      if (j <= i) {
        rest(i, j) = V(0.5) * a(i, j) + V(0.5) * a(j, i);
      }
      return abs(a(i, j)) * (T(1) / static_cast<T>(order_ * order_));
    });
    bool has_turned = true;
    MCHMC_KEEP_LOOP
    for (int sweep = 0; sweep < kMostSweeps && has_turned; ++sweep) {
      has_turned = false;
      MCHMC_KEEP_LOOP
      for (int p = 0; p < order_; ++p) {
        MCHMC_KEEP_LOOP
        for (int q = p + 1; q < order_; ++q) {
          has_turned = rotate(p, q, kEpsilon<T> * mean_size) || has_turned;
        }
      }
    }
    for_each(team_, order_, [&](int i) { value(i) = rest(i, i); });
    sort();
    for_each(team_, order_, [&](int i) { choose_sign(i, is_finite(mean_size)); });
  }

 private:
  using T = Scalar<V>;

  /// The sweeps converge quadratically, in about ten.
  static constexpr int kMostSweeps = 50;

  MCHMC_FN V& vector(int i, int k) const { return out_(i, k); }
  MCHMC_FN V& value(int i) const { return out_(order_, i); }

  /// What the rotations have left of the matrix. Only its lower triangle is kept.
  MCHMC_FN V& rest(int i, int j) const {
    return j <= i ? out_(order_ + 1 + i, j) : out_(order_ + 1 + j, i);
  }

  /// Clears the entry (q, p), unless it is negligible. Returns whether any chain has turned.
  MCHMC_FN bool rotate(int p, int q, V negligible) const {
    const V across = rest(q, p);
    const Mask<V> turns = abs(across) > negligible;
    if (!any(team_, turns)) {
      return false;
    }
    // The tangent is the lesser root of t² + 2t·cot 2φ = 1.
    const V cotangent = (rest(q, q) - rest(p, p)) / (V(2) * across);
    const V size = V(1) / (abs(cotangent) + sqrt(square(cotangent) + V(1)));
    const V tangent = select(turns, select(cotangent < V(0), -size, size), V(0));
    const V cosine = V(1) / sqrt(square(tangent) + V(1));
    const V sine = tangent * cosine;
    const auto turn = [&](V& first, V& second) {
      const V turned = cosine * first - sine * second;
      second = sine * first + cosine * second;
      first = turned;
    };
    team_.synchronise();
    for_each(team_, order_, [&](int k) {
      turn(vector(p, k), vector(q, k));
      if (k == p) {
        const V shift = select(turns, tangent * across, V(0));
        rest(p, p) -= shift;
        rest(q, q) += shift;
        rest(q, p) = select(turns, V(0), across);
      } else if (k != q) {
        turn(rest(p, k), rest(q, k));
      }
    });
    return true;
  }

  MCHMC_FN void sort() const {
    MCHMC_KEEP_LOOP
    for (int i = 0; i < order_; ++i) {
      MCHMC_KEEP_LOOP
      for (int j = i + 1; j < order_; ++j) {
        const Mask<V> is_less = value(j) < value(i);
        if (any(team_, is_less)) {
          team_.synchronise();
          for_each(team_, order_ + 1, [&](int k) {
            V& earlier = k < order_ ? vector(i, k) : value(i);
            V& later = k < order_ ? vector(j, k) : value(j);
            const V lesser = select(is_less, later, earlier);
            later = select(is_less, earlier, later);
            earlier = lesser;
          });
        }
      }
    }
    team_.synchronise();
  }

  /// The first entry whose square exceeds 1/(π·order) is positive. The largest entry would not do,
  /// since symmetry often makes two of them equal, and rounding would then choose.
  MCHMC_FN void choose_sign(int i, Mask<V> is_valid) const {
    const T least_square = 1 / (std::numbers::pi_v<T> * static_cast<T>(order_));
    V leading(0);
    MCHMC_KEEP_LOOP
    for (int k = order_ - 1; k >= 0; --k) {
      leading = select(square(vector(i, k)) > V(least_square), vector(i, k), leading);
    }
    const V sign = select(is_valid, select(leading < V(0), V(-1), V(1)), V(NAN));
    // Adding 0 undoes the sign that a neighbour's rotation may have given to a zero.
    for_each(Solo(), order_, [&](int k) { vector(i, k) = sign * vector(i, k) + V(0); });
    value(i) = select(is_valid, value(i) + V(0), V(NAN));
  }

  Team team_;
  int order_;
  MatrixEntries<V> out_;
};

/// Turns P = Qᵀ·Q̄ into the adjoint of the matrix in the basis Q of its eigenvectors, which has the
/// values' adjoints on its diagonal, and (Pᵢⱼ − Pⱼᵢ)/(2(λⱼ − λᵢ)) elsewhere. Within a pair of
/// values that only rounding tells apart the vectors have no derivative, and pass none.
template <class V, class Team>
MCHMC_FN void reverse_eigen(const Team& team, int order, MatrixEntries<V> values,
                            MatrixEntries<V> of_values, MatrixEntries<V> out) {
  const V rounding = kEpsilon<Scalar<V>> * (abs(values(0, 0)) + abs(values(0, order - 1)));
  for_each(team, order * order, [&](int entry) {
    const int i = entry / order;
    const int j = entry - i * order;
    if (i == j) {
      out(i, i) = of_values(0, i);
    } else if (i < j) {
      const V gap = values(0, j) - values(0, i);
      const V adjoint = select(gap > rounding, (out(i, j) - out(j, i)) / (V(2) * gap), V(0));
      out(i, j) = adjoint;
      out(j, i) = adjoint;
    }
  });
}

}  // namespace mchmc::detail
