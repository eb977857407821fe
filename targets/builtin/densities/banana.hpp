#pragma once

#include "cuda/chain/density.hpp"

namespace mchmc::detail {

/// x₀ ~ N(0, sd 10), x₁ ~ N(0.03·(x₀² − 100), 1).
struct BananaDensity {
  template <class V, class Team>
  MCHMC_FN static V log_density(Point<V, Team> at, Vector<V> gradient) {
    using T = Scalar<V>;
    constexpr T kVariance = 100;
    constexpr T kCurvature = 0.03;
    const V along = at.x[0];
    const V across = at.x[1] - kCurvature * (square(along) - kVariance);
    once(at.team, [&] {
      gradient[0] = along * (2 * kCurvature * across - 1 / kVariance);
      gradient[1] = -across;
    });
    return T(-0.5) * (square(along) * (1 / kVariance) + square(across));
  }

  template <class V, class Team>
  MCHMC_FN static void shape_start(Point<V, Team> at) {
    once(at.team, [&] {
      at.x[0] *= Scalar<V>(20);
      at.x[1] *= Scalar<V>(10);
    });
  }
};

}  // namespace mchmc::detail
