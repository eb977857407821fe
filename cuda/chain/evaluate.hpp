#pragma once

// Drawing a chain's start, and evaluating the density at its position. A chain may have hidden unit
// normal coordinates after the target's, where the target has too few dimensions for the
// Hamiltonian. The target's density never sees them, and their terms are added here.

#include "cuda/chain/chain.hpp"

namespace mchmc::detail {

/// Turns ln p and its gradient into those of p^β·q^(1−β), for a normal q without its constant. The
/// constants hold β, then the centre of q, and then its inverse scales.
template <class Chain, class V = typename Chain::Value>
MCHMC_FN V temper(const Chain& chain, V log_density) {
  using T = Scalar<V>;
  const int dimension = chain.constants.target.dimension;
  const T beta = chain.constants.tempering[0];
  const T* centre = chain.constants.tempering + 1;
  const T* inverse_scale = centre + dimension;
  const Vector<V> x = chain.position();
  const Vector<V> gradient = chain.gradient();
  const V squares = sum(chain.team, dimension, [&](int i) {
    const V z = (x[i] - centre[i]) * inverse_scale[i];
    gradient[i] = beta * gradient[i] - (T(1) - beta) * inverse_scale[i] * z;
    return square(z);
  });
  return beta * log_density - T(0.5) * (T(1) - beta) * squares;
}

/// Fills the gradient at the chain's position and returns ln p. Hidden coordinates are unit normal.
template <class Chain, class Target, class V = typename Chain::Value>
MCHMC_FN V evaluate(const Chain& chain, const Target& target) {
  V log_density = target.log_density(chain.point(chain.position()), chain.gradient());
  if (chain.constants.tempering != nullptr) {
    log_density = temper(chain, log_density);
  }
  const int visible = chain.constants.target.dimension;
  if (visible == chain.dimension()) {
    return log_density;
  }
  const Vector<V> x = chain.position().from(visible);
  const Vector<V> gradient = chain.gradient().from(visible);
  return log_density + sum(chain.team, chain.dimension() - visible, [&](int i) {
           gradient[i] = -x[i];
           return Scalar<V>(-0.5) * square(x[i]);
         });
}

/// Sets ln p and the gradient from the position.
struct Evaluate {
  bool requires_gradient = true;  // whether ln p becomes NaN where no step could use the gradient
  template <class V, class Team, class Target>
  MCHMC_FN void operator()(const Chain<V, Team>& chain, const Target& target) const {
    const V log_density = evaluate(chain, target);
    const Vector<V> gradient = chain.gradient();
    const int tested = requires_gradient ? chain.dimension() : 0;
    const V norm_squared = sum(chain.team, tested, [&](int i) { return square(gradient[i]); });
    once(chain.team,
         [&] { chain.column[kLogDensity] = select(is_finite(norm_squared), log_density, V(NAN)); });
  }
};

/// Draws a position and a direction. Later attempts replace only positions whose ln p is not
/// finite.
struct Start {
  int attempt = 0;
  // The position is shift + spread·(the target's own start).
  Real shift = 0;
  Real spread = 1;

  template <class V, class Team, class Target>
  MCHMC_FN void operator()(const Chain<V, Team>& chain, const Target& target) const {
    const Layout& layout = chain.layout();
    const Vector<V> x = chain[layout.position];
    const Vector<V> u = chain[layout.direction];
    const Vector<V> drawn = chain[layout.saved_position];
    chain.random(attempt, Purpose::kStartPosition)
        .for_each_normal(chain.team, chain.dimension(), [&](int i, V z) { drawn[i] = z; });
    target.shape_start(chain.point(drawn));

    const Mask<V> placed = is_finite(attempt == 0 ? V(NAN) : chain.column[kLogDensity]);
    for_each(chain.team, chain.dimension(), [&](int i) {
      x[i] = select(placed, x[i], shift.as<Scalar<V>>() + spread.as<Scalar<V>>() * drawn[i]);
    });
    chain.random(attempt, Purpose::kStartDirection)
        .for_each_normal(chain.team, chain.dimension(), [&](int i, V z) { u[i] = z; });
    once(chain.team, [&] {
      chain.column[kPeriodScale] = V(1);
      chain.column[kStepScale] = V(1);
    });
  }
};

}  // namespace mchmc::detail
