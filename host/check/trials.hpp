#pragma once

// A trial is a few steps of a few chains, which a GPU must take as the CPU does.

#include <string>
#include <vector>

#include "host/ensemble/ensemble.hpp"

namespace mchmc::detail {

struct Trial {
  std::string name;  // of the target
  Target target;
  int lanes;
  int chains;
  Precision precision;
  Dynamics dynamics;
  PreconditionerKind preconditioner;
  /// Whether ln p and the gradient at the start are computed anew. A model then needs a further
  /// kernel.
  bool evaluates = false;
};

/// With the Hamiltonian that a run has by default, and a few steps to each decoherence length.
Dynamics trial_dynamics(Sampler sampler, const Integrator& integrator, double step_size);

/// Each takes seconds to compile, so they cover every choice but not every combination.
std::vector<Trial> acceptance_trials();

/// Such as "float, mams, dense, 7 chains, d = 11".
std::string describe(const Trial& trial);

}  // namespace mchmc::detail
