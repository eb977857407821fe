#pragma once

// One integrator step, and taking it back.

#include "mchmc/cuda/chain/evaluate.hpp"
#include "mchmc/cuda/dynamics/hamiltonian.hpp"
#include "mchmc/cuda/dynamics/integrator.hpp"
#include "mchmc/cuda/dynamics/kick.hpp"

namespace mchmc::detail {

/// A step with a larger energy error has failed, as if it were not finite. Its square fits a float.
template <class T>
inline constexpr T kLargestEnergyError = T(1e15);

/// Sᵀg, which is computed anew unless `is_current`.
template <class V, class Team>
MCHMC_FN Vector<V> force_on(const Chain<V, Team>& chain, bool is_current) {
  const auto& preconditioner = chain.ensemble.preconditioner;
  const Vector<V> gradient = chain[chain.layout().gradient];
  if (preconditioner.kind == PreconditionerKind::kNone) {
    return gradient;
  }
  const Vector<V> force = chain[chain.layout().force];
  if (!is_current) {
    preconditioner.template times<true>(chain.team, gradient,
                                        [&](int i, V value) { force[i] = value; });
  }
  return force;
}

/// x ← x + distance·S·u
template <class V, class Team>
MCHMC_FN void drift(const Chain<V, Team>& chain, V distance) {
  const Vector<V> x = chain[chain.layout().position];
  const Vector<V> u = chain[chain.layout().direction];
  chain.ensemble.preconditioner.template times<false>(
      chain.team, u, [&](int i, V velocity) { x[i] += distance * velocity; });
}

/// Takes one step, updates log_density, and returns the energy error ΔE = ΣΔK − Δln p.
/// `has_force` says that the force rows are as the last step left them.
template <class V, class Team, class Target>
MCHMC_FN V integrate(const Chain<V, Team>& chain, const Target& target, const Splitting& splitting,
                     const Hamiltonian& hamiltonian, V step_size, bool has_force, V& log_density) {
  using T = Scalar<V>;
  const T divisor = hamiltonian.divisor.as<T>();
  const V rate = step_size / divisor;
  const V start_log_density = log_density;
  V log_growth(0);
  for (int stage = 0;; ++stage) {
    log_growth +=
        kick(chain.team, chain.dimension(), chain[chain.layout().direction],
             force_on(chain, has_force && stage == 0), rate * splitting.kicks[stage].as<T>());
    if (stage == splitting.gradients) {
      return divisor * log_growth - (log_density - start_log_density);
    }
    drift(chain, step_size * splitting.drifts[stage].as<T>());
    log_density = evaluate(chain, target);
  }
}

template <class V, class Team>
MCHMC_FN void save(const Chain<V, Team>& chain) {
  const Layout& layout = chain.layout();
  const Vector<V> x = chain[layout.position];
  const Vector<V> u = chain[layout.direction];
  const Vector<V> gradient = chain[layout.gradient];
  const Vector<V> saved_x = chain[layout.saved_position];
  const Vector<V> saved_u = chain[layout.saved_direction];
  const Vector<V> saved_gradient = chain[layout.saved_gradient];
  for_each(chain.team, chain.dimension(), [&](int i) {
    saved_x[i] = x[i];
    saved_u[i] = u[i];
    saved_gradient[i] = gradient[i];
  });
}

/// Takes the chains of `undone` back to the saved state, facing the other way. Reversing u, unlike
/// redrawing it, keeps the density right beside a wall.
template <class V, class Team>
MCHMC_FN void undo(const Chain<V, Team>& chain, Mask<V> undone) {
  const Layout& layout = chain.layout();
  const Vector<V> x = chain[layout.position];
  const Vector<V> u = chain[layout.direction];
  const Vector<V> gradient = chain[layout.gradient];
  const Vector<V> saved_x = chain[layout.saved_position];
  const Vector<V> saved_u = chain[layout.saved_direction];
  const Vector<V> saved_gradient = chain[layout.saved_gradient];
  const V length_squared =
      sum(chain.team, chain.dimension(), [&](int i) { return square(saved_u[i]); });
  const V reversal = Scalar<V>(-1) / sqrt(length_squared);
  for_each(chain.team, chain.dimension(), [&](int i) {
    x[i] = select(undone, saved_x[i], x[i]);
    u[i] = select(undone, reversal * saved_u[i], u[i]);
    gradient[i] = select(undone, saved_gradient[i], gradient[i]);
  });
}

}  // namespace mchmc::detail
