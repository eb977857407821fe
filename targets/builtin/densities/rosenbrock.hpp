#pragma once

#include "cuda/chain/density.hpp"

namespace mchmc::detail {

/// d/2 values xᵢ ~ N(1, 1), then d/2 values yᵢ ~ N(xᵢ², variance 0.1).
struct RosenbrockDensity {
  static constexpr double kRidgeVariance = 0.1;

  template <class V, class Team>
  MCHMC_FN static V log_density(Point<V, Team> at, Vector<V> gradient) {
    using T = Scalar<V>;
    const int pairs = at.data.dimension / 2;
    return T(-0.5) * sum(at.team, pairs, [&](int i) {
             const V x = at.x[i];
             const V below_ridge = square(x) - at.x[pairs + i];
             const V pull = below_ridge * T(1 / kRidgeVariance);
             gradient[i] = T(1) - x - T(2) * x * pull;
             gradient[pairs + i] = pull;
             return square(x - T(1)) + below_ridge * pull;
           });
  }
};

}  // namespace mchmc::detail
