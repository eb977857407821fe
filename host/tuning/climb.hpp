#pragma once

#include "host/tuning/tuner.hpp"

namespace mchmc::detail {

/// For starts that are hopelessly far from the mass: every chain climbs ln p until the ensemble is
/// within one band of its top.
class Climb {
 public:
  /// Takes one step. Returns false when the climb is over, at the latest at `last_step`.
  bool proceed(Tuner& tuner, std::int64_t last_step);

  void archive(Archive& archive);

 private:
  /// Moves every chain once, and returns whether they have then come together.
  bool step(Tuner& tuner);

  std::vector<double> tops_;   // of ln p, after each step
  double ceiling_ = INFINITY;  // chains with a higher ln p wait
  int waited_ = 0;             // the steps after which the top had stalled
};

}  // namespace mchmc::detail
