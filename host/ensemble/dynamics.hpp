#pragma once

// The settings by which all chains move: the sampler, the integrator, the Hamiltonian, the step
// size ε and the decoherence length L. L is the distance over which a chain forgets its direction,
// like the trajectory length of HMC. A move is what is kept or undone as a whole: one step, or for
// mams one trajectory. Only mams is adjusted, which means that it has a Metropolis test. Hidden
// coordinates are unit normals that pad a target with too few dimensions for its Hamiltonian.

#include "cuda/dynamics/decoherence.hpp"
#include "cuda/dynamics/hamiltonian.hpp"
#include "cuda/dynamics/integrator.hpp"
#include "host/checkpoint/archive.hpp"

namespace mchmc::detail {

/// The limits of ε and L. They must be floats, with room for their squares.
inline constexpr double kShortestLength = 1e-18;
inline constexpr double kLongestLength = 1e18;

/// Warm-up changes these, and sampling holds them fixed.
struct Dynamics {
  Sampler sampler = Sampler::kMclmc;
  Integrator integrator = kLeapfrog;
  double q = 0;
  double step_size = 0;
  double decoherence_length = 0;
  double reference_log_density = 0;  // where a point's weight is 1
  /// For mams: every fourth trajectory takes steps a third as long, and so gets into and out of
  /// places that are too narrow for the others.
  bool mixes_in_short_steps = false;
  /// A move fails if ln p falls by more. That breaks detailed balance, so only warm-up sets it.
  double largest_fall = INFINITY;
  Kinetics kinetics = Kinetics::kPowerLaw;  // q is for the power law alone

  bool is_weighted() const {
    return kinetics == Kinetics::kPowerLaw ? q != 1 : kinetics == Kinetics::kRelativistic;
  }

  bool is_adjusted() const { return sampler == Sampler::kMams; }
  Pace pace() const { return {sampler, decoherence_length / step_size}; }

  /// On average, since trajectories differ in length.
  double steps_per_move() const {
    return is_adjusted() && decoherence_length > step_size ? decoherence_length / step_size : 1;
  }

  /// The typical distance covered in one unit of ε or L.
  double speed(int dimension) const {
    return kinetics == Kinetics::kCanonical ? std::sqrt(dimension) : 1;
  }

  Hamiltonian hamiltonian(int dimension) const {
    return {kinetics, q, dimension, reference_log_density};
  }

  /// A smaller target gets hidden coordinates, since the variance of its estimates would be
  /// infinite, or nearly so.
  int least_dimension() const;

  /// Lists only what warm-up changes.
  void archive(Archive& archive);
};

/// The dimension in which the dynamics run. A target with too few coordinates to turn in, or to
/// give the weights a finite variance, gets hidden ones. Throws InputError if q is out of reach.
int dimension_with_hidden(int target_dimension, double q);

}  // namespace mchmc::detail
