#pragma once

#include "cuda/chain/density.hpp"
#include "cuda/core/matrix_product.hpp"

namespace mchmc::detail {

/// Reals: the mean, then the precision. That is a matrix if integers[0] is 1, else its diagonal.
/// Every column is padded.
struct Normal {
  template <class V, class Team>
  MCHMC_FN static V log_density(Point<V, Team> at, Vector<V> gradient) {
    using T = Scalar<V>;
    const int d = at.data.dimension;
    const T* mean = at.data.reals;
    const T* precision = mean + padded(d);
    if (at.data.integers[0] == 0) {
      return T(0.5) * sum(at.team, d, [&](int i) {
               const V offset = at.x[i] - mean[i];
               const V slope = offset * -precision[i];
               gradient[i] = slope;
               return offset * slope;
             });
    }
    const Vector<V> to_mean = at.workspace;
    for_each(at.team, d, [&](int i) { to_mean[i] = mean[i] - at.x[i]; });
    multiply(at.team, Matrix<T>::by_padded_columns(precision, d, d), to_mean,
             [&](int i, V slope) { gradient[i] = slope; });
    return T(-0.5) * sum(at.team, d, [&](int i) { return to_mean[i] * gradient[i]; });
  }
};

/// A dense Normal that reports coordinates in its eigenbasis, whose matrix ends the reals.
struct RotatedNormal : Normal {
  template <class V, class Team>
  MCHMC_FN static void report(Point<V, Team> at, Vector<V> values) {
    const int d = at.data.dimension;
    const Scalar<V>* to_eigenbasis = at.data.reals + (d + 1L) * padded(d);
    multiply(at.team, Matrix<Scalar<V>>::by_padded_columns(to_eigenbasis, d, d), at.x,
             [&](int i, V coordinate) { values[i] = coordinate; });
  }
};

}  // namespace mchmc::detail
