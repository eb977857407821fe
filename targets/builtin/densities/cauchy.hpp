#pragma once

#include <numbers>

#include "cuda/chain/density.hpp"

namespace mchmc::detail {

/// Independent standard Cauchy variables. They have no moments, so it reports their surprisal
/// −ln p(xᵢ) = ln π(1 + xᵢ²).
struct CauchyDensity {
  template <class V, class Team>
  MCHMC_FN static V log_density(Point<V, Team> at, Vector<V> gradient) {
    using T = Scalar<V>;
    return -sum(at.team, at.data.dimension, [&](int i) {
      const V spread = T(1) + square(at.x[i]);
      gradient[i] = T(-2) * at.x[i] / spread;
      return log(spread);
    });
  }

  template <class V, class Team>
  MCHMC_FN static void report(Point<V, Team> at, Vector<V> values) {
    using T = Scalar<V>;
    constexpr T kPi = std::numbers::pi_v<T>;
    for_each(at.team, at.data.dimension,
             [&](int i) { values[i] = log(kPi + kPi * square(at.x[i])); });
  }
};

}  // namespace mchmc::detail
