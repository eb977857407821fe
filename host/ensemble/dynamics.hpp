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
  /// For mams: every fourth trajectory takes steps a third as long, and so gets into and out of
  /// places that are too narrow for the others.
  bool mixes_in_short_steps = false;
  /// For warm-up, since it breaks detailed balance: a move that loses more of ln p fails.
  double largest_fall = INFINITY;

  bool is_weighted() const { return q != 1; }
  bool is_adjusted() const { return sampler == Sampler::kMams; }
  Pace pace() const { return {sampler, decoherence_length / step_size}; }

  /// On average. A move is one step, or for mams one trajectory.
  double steps_per_move() const {
    return is_adjusted() && decoherence_length > step_size ? decoherence_length / step_size : 1;
  }
};

/// The dimension in which the dynamics run. A target with too few coordinates to turn in, or to
/// give the weights a finite variance, gets hidden ones. Throws InputError if q is out of reach.
int dimension_with_hidden(int target_dimension, double q);

}  // namespace mchmc::detail
