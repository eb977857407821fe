#pragma once

#include <Eigen/Core>

#include "host/job/plan.hpp"

namespace mchmc::detail {

/// The paper counts this many effective samples where a chain's error first falls below its mark.
inline constexpr double kSamplesAtTheMark = 200;

/// Advances an ensemble, and follows each chain's own error from here on. That is b₂², or for a
/// target without moments, the mean squared error of the entropies.
class Follower {
 public:
  /// The ensemble must outlive it, and the plan must know the truth.
  Follower(Ensemble& ensemble, const Plan& plan, const Dynamics& dynamics);

  /// The error that stands for kSamplesAtTheMark.
  double mark() const { return judges_means_ ? 0.0165 : 0.01; }

  /// A chain's, since it has been followed.
  std::int64_t gradients() const { return steps_ * dynamics_.integrator.splitting.gradients; }

  /// By whole steps, to so many gradients or just beyond.
  void advance_to(double gradients);

  /// The next time to look: near enough to place a crossing within 1%.
  double next_look() const { return 1.01 * static_cast<double>(gradients()) + 4; }

  Eigen::ArrayXd errors() { return score(kMeanSquareMiss); }

  /// b₁, the mean of the relative errors.
  Eigen::ArrayXd biases() { return score(kMeanMiss); }

  /// b₂² of all chains together.
  double pooled_error();

 private:
  Eigen::ArrayXd score(ScalarRow row);

  Ensemble& ensemble_;
  Dynamics dynamics_;
  bool judges_means_;
  Eigen::ArrayXd expected_;
  std::int64_t steps_ = 0;
};

/// Each chain's ESS, or 0 if it does not cross within the budget. `spent` are the gradients that
/// each chain has had already; they count towards the budget.
///
/// The chains compete in teams of `team_size`. The race ends early once no team's mean could beat
/// the best one's by over 2%.
Eigen::ArrayXd race(Follower& follower, const Eigen::ArrayXd& spent, std::int64_t budget,
                    int team_size = 0);

}  // namespace mchmc::detail
