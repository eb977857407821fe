#pragma once

// An ODE as the graph holds it, and the formulas that its solver needs.

#include "targets/compiler/loops/procedure.hpp"
#include "targets/compiler/ode/equations.hpp"

namespace mchmc::detail {

/// It holds no datum: those are among the given numbers, which are its node's first input.
struct OdeSystem {
  int states;
  int given;
  bool is_stiff;
  double relative_tolerance;  // as it is given, for the choice of precision and for the cost
  Loop first_state;           // formulas, with an output for each state
  Loop slope;
  std::vector<int> with_gradient;  // the given numbers that have one
};

/// With a column of sensitivities for each of these given numbers.
OdeCode code_of(const OdeSystem& system, const std::vector<int>& columns);

/// The operations of one solution. They are a guess, since the steps depend on the parameters.
struct OdeWork {
  double in_formulas;
  double in_method;
};

OdeWork work_of(const OdeCode& code, double relative_tolerance, int time_count);

}  // namespace mchmc::detail
