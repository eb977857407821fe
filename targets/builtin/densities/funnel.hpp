#pragma once

#include "cuda/chain/density.hpp"

namespace mchmc::detail {

/// Neal's funnel: the last coordinate θ ~ N(0, sd 3), and the others zᵢ ~ N(0, variance e^θ).
/// It reports zᵢ·e^(−θ/2) and θ/3, which are unit normals.
struct FunnelDensity {
  static constexpr double kThetaSd = 3;

  template <class V, class Team>
  MCHMC_FN static V log_density(Point<V, Team> at, Vector<V> gradient) {
    using T = Scalar<V>;
    constexpr T kThetaPrecision = 1 / (kThetaSd * kThetaSd);
    const int count = at.data.dimension - 1;
    const T half_count = T(0.5) * static_cast<T>(count);
    const V theta = at.x[count];
    const V precision = exp(-theta);
    const V half_squares = T(0.5) * sum(at.team, count, [&](int i) {
                             const V pull = precision * at.x[i];
                             gradient[i] = -pull;
                             return pull * at.x[i];
                           });
    once(at.team, [&] { gradient[count] = half_squares - half_count - kThetaPrecision * theta; });
    return -half_squares - theta * (half_count + T(0.5) * kThetaPrecision * theta);
  }

  template <class V, class Team>
  MCHMC_FN static void report(Point<V, Team> at, Vector<V> values) {
    using T = Scalar<V>;
    const int count = at.data.dimension - 1;
    const V theta = at.x[count];
    const V inverse_sd = exp(T(-0.5) * theta);
    for_each(at.team, count, [&](int i) { values[i] = at.x[i] * inverse_sd; });
    once(at.team, [&] { values[count] = theta * T(1 / kThetaSd); });
  }
};

}  // namespace mchmc::detail
