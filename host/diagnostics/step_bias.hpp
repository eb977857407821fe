#pragma once

// The bias of an unadjusted sampler, measured. Half of the chains take shorter steps, and the bias
// shows as the difference between the halves.

#include <string>

#include "host/diagnostics/recorder.hpp"

namespace mchmc::detail {

/// Gives the later half of the chains a shorter ε, and the same L.
void shorten_half_of_the_steps(Ensemble& ensemble);

/// The bias of one mean or sd of all chains together, in that value's sds.
struct Bias {
  Eigen::Index value;
  bool is_of_sd;
  double size;
  double error;
};

struct BiasVerdict {
  std::optional<Bias> proven;  // the largest that is above the accuracy, and beyond chance
  bool is_in_doubt = false;    // whether a longer run could yet prove one
};

/// The two halves, as the recorder has found them.
struct Halves {
  Findings long_steps;
  Findings short_steps;
  int groups;  // of independent points, in each

  /// Nothing, unless some chains have shorter steps.
  static std::optional<Halves> of(Ensemble& ensemble, Recorder& recorder);
};

/// The bias goes as ε to the integrator's order. Values whose names differ only in their index
/// share one allowance for chance, so that a long vector does not hide a scalar's bias.
BiasVerdict judge_bias(const Halves& halves, const std::vector<std::string>& names, int order,
                       double accuracy);

}  // namespace mchmc::detail
