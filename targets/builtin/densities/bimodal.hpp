#pragma once

#include "cuda/chain/density.hpp"

namespace mchmc::detail {

/// 0.8·N(0, I) + 0.2·N(8·e₀, I).
struct BimodalDensity {
  static constexpr double kSeparation = 8;
  static constexpr double kFarWeight = 0.2;

  template <class V, class Team>
  MCHMC_FN static V log_density(Point<V, Team> at, Vector<V> gradient) {
    using T = Scalar<V>;
    const V near_mode = T(-0.5) * sum(at.team, at.data.dimension, [&](int i) {
                          gradient[i] = -at.x[i];
                          return square(at.x[i]);
                        });
    // The far mode's density over the near one's is e^log_odds.
    const V log_odds =
        T(kSeparation) * (at.x[0] - T(kSeparation / 2)) + log(V(T(kFarWeight / (1 - kFarWeight))));
    const V lesser_odds = exp(-abs(log_odds));
    const V far_share = select(log_odds > T(0), V(1), lesser_odds) / (T(1) + lesser_odds);
    once(at.team, [&] { gradient[0] += T(kSeparation) * far_share; });
    return near_mode + at_least(log_odds, T(0)) + log1p(lesser_odds);
  }
};

}  // namespace mchmc::detail
