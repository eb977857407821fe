#pragma once

#include "cuda/core/value.hpp"
#include "cuda/core/vector.hpp"

namespace mchmc::detail {

/// One step is kick(kicks[0]), drift(drifts[0]), kick(kicks[1]), … kick(kicks[gradients]), in units
/// of the step size. The last gradient of a step is the first of the next.
struct Splitting {
  static constexpr int kMaxGradients = 5;

  int gradients = 0;
  Array<Real, kMaxGradients + 1> kicks;
  Array<Real, kMaxGradients> drifts;

  /// One of the kicks or the drifts. A specialised kernel compares the index with each place, since
  /// an array that is indexed by a variable must leave the registers.
  template <class T, int N>
  MCHMC_FN T weight(const Array<Real, N>& weights, int index) const {
#ifdef __CUDACC_RTC__
    T found = weights[0].template as<T>();
    MCHMC_UNROLL
    for (int place = 1; place < N; ++place) {
      found = select(place <= gradients && place == index, weights[place].template as<T>(), found);
    }
    return found;
#else
    return weights[index].template as<T>();
#endif
  }
};

}  // namespace mchmc::detail
