#pragma once

#include "mchmc/cuda/dynamics/decoherence.hpp"
#include "mchmc/cuda/dynamics/integrator.hpp"

namespace mchmc::detail {

/// How all chains move. Warm-up changes it, and sampling holds it fixed.
struct Dynamics {
  Sampler sampler = Sampler::kMclmc;
  Integrator integrator = kIntegrators[0];
  double q = 0;
  double step_size = 0;
  double decoherence_length = 0;
  double reference_log_density = 0;  // where a point's weight is 1

  bool is_weighted() const { return q != 1; }
};

/// The dimension in which the dynamics run. A target with too few coordinates to turn in, or to
/// give the weights a finite variance, gets hidden ones. Throws InputError if q is out of reach.
int dimension_with_hidden(int target_dimension, double q);

}  // namespace mchmc::detail
