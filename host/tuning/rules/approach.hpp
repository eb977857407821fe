#pragma once

// The decisions of the approach. Differences of ln p are counted in bands: see log_density_band().

#include <Eigen/Core>
#include <cstdint>
#include <vector>

#include "host/checkpoint/archive.hpp"

namespace mchmc::detail {

/// The starts were hopeless, and should climb first, if other chains have or reach a higher ln p.
double hopeless_level(const std::vector<double>& starts, double band);
bool are_hopeless(const std::vector<double>& starts, double band);

/// The Var ΔE/d of a step, for an equipartition loss. Far from equilibrium a large bias does no
/// harm, and long steps arrive sooner.
double approach_energy_variance(double equipartition_loss);

/// The factor for ε after a round. `squares` has each chain's mean ΔE², or NaN if all steps failed.
double approach_step_factor(std::vector<double> squares, double wanted_variance,
                            double failed_share);

/// L, from the root of the ensemble's total variance.
double approach_length(double radius, double step_size);

/// Enough of the ensemble's state to tell later whether it has moved on.
struct Landmark {
  std::int64_t step = 0;
  Eigen::ArrayXd mean = {};
  Eigen::ArrayXd variance = {};

  void archive(Archive& archive);
};

/// What happened between two landmarks.
struct Passage {
  int chains;
  double lengths;      // the distance of each chain, in units of L
  double step_factor;  // of the last round
};

/// Whether the moments and ε have stopped moving, over a passage long enough to show that.
bool has_arrived(const Landmark& then, const Landmark& now, const Passage& passage);

}  // namespace mchmc::detail
