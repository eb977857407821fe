#pragma once

// One step of the integrator, and saving and restoring a chain's state. A step alternates the kicks
// of kick.hpp with drifts x ← x + h·S·u, by the weights of integrator.hpp, and evaluates the
// gradient after each drift. With S = I, the drift is Eq. 15 of Robnik et al., JMLR 24, 2023. Exact
// dynamics would conserve the energy, so its change is the step's error, which tunes the step size.

#include "cuda/chain/evaluate.hpp"
#include "cuda/dynamics/hamiltonian.hpp"
#include "cuda/dynamics/kick.hpp"
#include "cuda/dynamics/splitting.hpp"

namespace mchmc::detail {

/// A step with a larger energy error fails, as if it were not finite. The limit is low enough that
/// its square fits a float.
template <class T>
inline constexpr T kLargestEnergyError = T(1e15);

/// Sᵀg, which is computed anew unless `is_current`.
template <class Chain, class V = typename Chain::Value>
MCHMC_FN Vector<V> force_on(const Chain& chain, bool is_current) {
  const auto& preconditioner = chain.constants.preconditioner;
  const Vector<V> gradient = chain.gradient();
  if (preconditioner.kind == PreconditionerKind::kNone) {
    return gradient;
  }
  const Vector<V> force = chain.force();
  if (!is_current) {
    preconditioner.template times<true>(chain, gradient, [&](int i, V value) { force[i] = value; });
    preconditioner.along_directions(chain, force, [&](int i, V part) { force[i] += part; });
  }
  return force;
}

/// How a step is taken.
template <class V>
struct Stepping {
  const Splitting& splitting;
  const Hamiltonian& hamiltonian;
  V step_size;
};

/// One kick of a step, and unless it is the last, the drift x ← x + h·S·u after it. Returns the
/// kick's gain, as Hamiltonian::energy_error takes it.
template <class Chain, class V = typename Chain::Value>
MCHMC_FN V kick_and_drift(const Chain& chain, const Stepping<V>& stepping, int kick_index,
                          bool has_force, const EnergyTerms<V>& terms) {
  using T = Scalar<V>;
  const Splitting& splitting = stepping.splitting;
  const Vector<V> x = chain.position();
  auto u = chain.direction();
  auto force = chain.at_hand(force_on(chain, has_force));
  const V rate = stepping.step_size * splitting.template weight<T>(splitting.kicks, kick_index) *
                 terms.kick_rate;
  const bool drifts = kick_index < splitting.gradients;
  const V distance =
      stepping.step_size * splitting.template weight<T>(splitting.drifts, drifts ? kick_index : 0);

  // Unless S is dense, the kick's last pass over u can make the drift too, which saves loading u.
  const auto& preconditioner = chain.constants.preconditioner;
  const bool is_fused = !Chain::kIsHeld && drifts && !stepping.hamiltonian.runs_in_time() &&
                        preconditioner.kind != PreconditionerKind::kDense;
  const auto drift = [&](int i, V velocity) { x[i] += distance * velocity; };
  const V gain = stepping.hamiltonian.runs_in_time()
                     ? accelerate(chain.team, chain.coordinates(), u, force, rate)
                     : kick(chain.team, chain.coordinates(), u, force, rate, [&](int i, V entry) {
                         if (is_fused) {
                           drift(i, preconditioner.scaled(i, entry));
                         }
                       });
  if (drifts && !is_fused) {
    preconditioner.template times<false>(chain, u, drift);
  }
  if (drifts) {
    preconditioner.along_directions(
        chain, u, [&](int i, V part) { drift(i, preconditioner.scaled(i, part)); });
  }
  return gain;
}

/// Takes one step, updates the terms, and returns the energy error.
/// `has_force` says that the force rows are as the last step left them.
template <class Chain, class Target, class V = typename Chain::Value>
MCHMC_FN V integrate(const Chain& chain, const Target& target, const Stepping<V>& stepping,
                     bool has_force, EnergyTerms<V>& terms) {
  const EnergyTerms<V> start = terms;
  V gain(0);
  MCHMC_KEEP_LOOP
  for (int kick_index = 0;; ++kick_index) {
    gain += kick_and_drift(chain, stepping, kick_index, has_force && kick_index == 0, terms);
    if (kick_index == stepping.splitting.gradients) {
      return stepping.hamiltonian.energy_error(gain, start, terms);
    }
    terms = stepping.hamiltonian.at(evaluate(chain, target));
  }
}

template <class Chain>
MCHMC_FN auto present_motion(const Chain& chain) {
  using Entries = decltype(chain.position());
  using Direction = decltype(chain.direction());
  return Motion<Entries, Direction>{chain.position(), chain.direction(), chain.gradient()};
}

template <class Chain>
MCHMC_FN void save(const Chain& chain) {
  auto present = present_motion(chain);
  auto saved = chain.saved();
  for_each(chain.team, chain.coordinates(), [&](auto i) {
    saved.x[i] = present.x[i];
    saved.u[i] = present.u[i];
    saved.gradient[i] = present.gradient[i];
  });
}

/// Takes the chains of `undone` back to the saved state, with u reversed. Redrawing u instead would
/// bias the density near a wall, where steps fail.
template <class Chain>
MCHMC_FN void undo(const Chain& chain, Mask<typename Chain::Value> undone) {
  auto present = present_motion(chain);
  auto saved = chain.saved();
  for_each(chain.team, chain.coordinates(), [&](auto i) {
    present.x[i] = select(undone, saved.x[i], present.x[i]);
    present.u[i] = select(undone, -saved.u[i], present.u[i]);
    present.gradient[i] = select(undone, saved.gradient[i], present.gradient[i]);
  });
}

}  // namespace mchmc::detail
