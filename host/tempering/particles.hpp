#pragma once

// The host's side of sequential Monte Carlo: the chains' weights and ancestors, in groups that
// never exchange a chain. So each group's estimate of the mass is independent of the others'.

#include <Eigen/Core>
#include <span>
#include <vector>

#include "host/checkpoint/archive.hpp"

namespace mchmc::detail {

class Particles {
 public:
  /// Group g has the chains from bounds[g] to before bounds[g + 1].
  explicit Particles(std::vector<int> bounds);

  /// The longest step in β, up to `most`, by which the weights keep nearly all their effective
  /// size. `log_ratios` has each chain's ln p − ln q, and −∞ outside the support.
  double choose_step(const Eigen::ArrayXd& log_ratios, double most) const;

  /// Multiplies the weights by exp(step·log_ratios), and adds the log of their mean to the masses.
  void reweigh(const Eigen::ArrayXd& log_ratios, double step);

  bool needs_resampling() const;

  /// Systematic, with a uniform variate for each group. Returns the parent of each chain. A group
  /// with no weight left takes the chains of another, and its mass stays 0.
  std::vector<int> resample(std::span<const double> uniforms);

  bool has_any_mass() const { return log_masses_.isFinite().any(); }

  /// The log of the groups' mean mass, and its standard error.
  double log_mass() const;
  double log_mass_error() const;

  /// The effective number of different ancestors, as a mean over the groups.
  double ancestors_per_group() const;

  void archive(Archive& archive);

 private:
  int groups() const { return static_cast<int>(log_masses_.size()); }

  template <class Array>
  auto of_group(Array& array, int group) const {
    return array.segment(bounds_[group], bounds_[group + 1] - bounds_[group]);
  }

  double kept_share(const Eigen::ArrayXd& below_top, double step) const;

  std::vector<int> bounds_;
  Eigen::ArrayXd weights_;  // they add up to 1 in each group that has mass
  Eigen::ArrayXd ancestors_;
  Eigen::ArrayXd log_masses_;
};

}  // namespace mchmc::detail
