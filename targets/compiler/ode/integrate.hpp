#pragma once

// Which method solves an ODE, and in which memory.

#include "targets/compiler/ode/dormand_prince.hpp"
#include "targets/compiler/ode/integration.hpp"
#include "targets/compiler/ode/rodas.hpp"

namespace mchmc::detail {

/// It is a function of its own, so that a model's other work keeps its registers. `wanted` and the
/// result are those of OdeIntegration::run(), as 1 or 0.
template <bool IsStiff, class V, class Formulas>
MCHMC_OUTLINED V integrate_by_method(Formulas formulas, OdeProblem<V> problem, Vector<V> room,
                                     V wanted) {
  using Method = std::conditional_t<IsStiff, Rodas<V, Formulas>, DormandPrince<V, Formulas>>;
  const auto run_in = [&](Vector<V> chosen_room) MCHMC_INLINED_LAMBDA {
    OdeIntegration<V, Formulas, Method> integration({formulas, chosen_room}, problem);
    return select(integration.run(wanted > V(0)), V(1), V(0));
  };
  if constexpr (Formulas::has_own_room()) {
    Array<V, Formulas::shape().room_of_method(IsStiff)> own_room;
    return run_in({own_room.items});
  } else {
    return run_in(room);
  }
}

/// The same formulas in short code, for a method that seldom runs.
template <class Formulas>
struct RolledFormulas : Formulas {
  MCHMC_FN static constexpr bool is_unrolled() { return false; }

  template <class V>
  MCHMC_OUTLINED static void run(OdeFormula formula, Vector<V> room, Vector<V> out) {
    Formulas::run(formula, room, out);
  }
};

template <bool IsStiff, class V, class Formulas>
MCHMC_FN void integrate_ode(Formulas formulas, const OdeProblem<V>& problem, Vector<V> room) {
  const V handed_over = integrate_by_method<IsStiff>(formulas, problem, room, V(1));
  if constexpr (!IsStiff) {
    if (formulas.shape().may_turn_stiff != 0 && any(handed_over > V(0))) {
      if constexpr (Formulas::is_unrolled()) {
        integrate_by_method<true>(RolledFormulas<Formulas>(), problem, room, handed_over);
      } else {
        integrate_by_method<true>(formulas, problem, room, handed_over);
      }
    }
  }
}

}  // namespace mchmc::detail
