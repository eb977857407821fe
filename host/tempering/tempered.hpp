#pragma once

// What tempering is given, and what it finds.

#include <Eigen/Core>
#include <cmath>

#include "host/checkpoint/archive.hpp"

namespace mchmc::detail {

/// A box in the sampled coordinates. The reference is the normal whose sds reach its sides.
struct Region {
  Eigen::ArrayXd low;
  Eigen::ArrayXd high;

  Eigen::ArrayXd centre() const { return (low + high) / 2; }
  Eigen::ArrayXd scale() const { return (high - low) / 2; }

  /// Widens it to hold these points, a column each.
  void cover(const Eigen::ArrayXXd& points) {
    low = low.min(points.rowwise().minCoeff());
    high = high.max(points.rowwise().maxCoeff());
  }

  void archive(Archive& archive) {
    archive("low", low);
    archive("high", high);
  }
};

struct TemperingTask {
  Region region;
  /// The highest ln p at which any earlier chain of the run has settled.
  double best_log_density = -HUGE_VAL;
  bool is_asked_for = false;  // and not turned on for separate modes
  int passes_before = 0;

  void archive(Archive& archive) {
    archive("region", region);
    archive("best_log_density", best_log_density);
    archive("is_asked_for", is_asked_for);
    archive("passes_before", passes_before);
  }
};

/// One pass from the reference to the target.
struct Tempered {
  double log_mass = NAN;  // ln ∫p, without the constant that the kernels leave out
  double log_mass_error = NAN;
  int stages = 0;
  double ancestors_per_group = NAN;  // the effective number of starts that have descendants
  double highest_passed = NAN;       // ln p, of any point that was tried on the way
  bool has_lost_a_peak = false;      // that an earlier chain or a probe has been on
  double shortfall = NAN;            // how many times the chains the accuracy needs

  void archive(Archive& archive) {
    archive("log_mass", log_mass);
    archive("log_mass_error", log_mass_error);
    archive("stages", stages);
    archive("ancestors_per_group", ancestors_per_group);
    archive("highest_passed", highest_passed);
    archive("has_lost_a_peak", has_lost_a_peak);
    archive("shortfall", shortfall);
  }
};

}  // namespace mchmc::detail
