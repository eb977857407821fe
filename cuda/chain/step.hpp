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

/// How a step is taken.
struct Stepping {
  const Splitting& splitting;
  const Hamiltonian& hamiltonian;
  const Real& step_size;
};

/// How far a step has come.
template <class V>
struct StepProgress {
  V start_log_density;
  V log_growth;  // ΣΔK/D

  /// ΔE = ΣΔK − Δln p, once the step has ended at this ln p.
  MCHMC_FN V energy_error(const Stepping& stepping, V log_density) const {
    return stepping.hamiltonian.divisor.as<Scalar<V>>() * log_growth -
           (log_density - start_log_density);
  }
};

/// One kick of a step, and unless it is the last, the drift after it.
template <class V, class Team>
MCHMC_FN void kick_and_drift(const Chain<V, Team>& chain, const Stepping& stepping, int stage,
                             bool has_force, StepProgress<V>& progress) {
  using T = Scalar<V>;
  const T step_size = stepping.step_size.as<T>();
  const T rate = step_size / stepping.hamiltonian.divisor.as<T>();
  progress.log_growth +=
      kick(chain.team, chain.dimension(), chain[chain.layout().direction],
           force_on(chain, has_force), V(rate * stepping.splitting.kicks[stage].as<T>()));
  if (stage < stepping.splitting.gradients) {
    drift(chain, V(step_size * stepping.splitting.drifts[stage].as<T>()));
  }
}

/// Takes one step, updates log_density, and returns the energy error.
/// `has_force` says that the force rows are as the last step left them.
template <class V, class Team, class Target>
MCHMC_FN V integrate(const Chain<V, Team>& chain, const Target& target, const Stepping& stepping,
                     bool has_force, V& log_density) {
  StepProgress<V> progress = {log_density, V(0)};
  for (int stage = 0;; ++stage) {
    kick_and_drift(chain, stepping, stage, has_force && stage == 0, progress);
    if (stage == stepping.splitting.gradients) {
      return progress.energy_error(stepping, log_density);
    }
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
