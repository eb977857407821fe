#pragma once

// Looking for separate modes. A few probes climb from the chains' points, or from far around them.
// Two peaks with a valley between them are modes. A long tail or a funnel's neck has no second
// peak.

#include "host/ensemble/ensemble.hpp"

namespace mchmc::detail {

inline constexpr int kProbes = 32;

struct PeakSearch {
  double spread;  // of the probes' starts about the chains' mean, as a multiple of their own
  int steps;

  int gradients() const;  // of a probe, at most
};

/// For chains that agree, and may all have missed a mode; and for chains that are far apart.
inline constexpr PeakSearch kSearchAround = {5, 12};
inline constexpr PeakSearch kSearchAmong = {1, 100};

struct Peaks {
  Eigen::ArrayXXd separate = {};  // those that matter, a column each; none if there is only one
  double highest = -HUGE_VAL;     // ln p of any that a probe has reached
};

/// Whether the probes' peaks, or the highest ln p that was seen on the way, lie in a mode that no
/// chain is in.
bool is_a_peak_lost(Ensemble& chains, const Peaks& peaks, double highest_seen);

/// `probes` is an ensemble of the same target.
Peaks find_peaks(Ensemble& chains, Ensemble& probes, const PeakSearch& search);

/// The highest ln p at so many points near each chain. The chains then start again where they were.
double highest_near(Ensemble& chains, int rounds);

}  // namespace mchmc::detail
