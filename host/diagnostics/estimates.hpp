#pragma once

// The mean and variance of each reported value, and how far they can be trusted: Monte Carlo
// standard errors (mcse), effective sample sizes (ESS) and R-hat. They need no draws, and no
// autocorrelations. The points fall into batches that are taken as independent, and the errors
// follow from how the batches' sums scatter. A batch is a whole chain or, where chains are few, a
// stretch of consecutive steps of one.

#include <optional>

#include "host/diagnostics/scatter.hpp"

namespace mchmc::detail {

/// A value that never varied has NaN for its ESS and R-hat, and is passed over by the judgements.
struct Estimates {
  /// `batches` gives the standard errors. `halves` gives R-hat: the chains themselves where they
  /// are many, and else their halves.
  Estimates(const WeightedSums& total, const Eigen::ArrayXd& centre, Eigen::ArrayXd its_kurtosis,
            const Scatter& batches, const Scatter& halves);

  Moments moments;
  Eigen::ArrayXd kurtosis;
  Eigen::ArrayXd mcse_mean;
  Eigen::ArrayXd mcse_sd;
  Eigen::ArrayXd ess_of_mean;
  Eigen::ArrayXd ess;  // the smaller of the mean's and the variance's
  Eigen::ArrayXd rhat;
  int batch_count;

  /// Takes the errors from these shorter batches, which are less noisy. A value keeps its own
  /// unless the shorter ones are long enough for it, and the longer ones do not contradict them.
  void refine(const WeightedSums& total, const Scatter& shorter);

  /// Gives value i this ESS, of its mean or median, and the R-hat and mixing that follow from it.
  void judge_by(Eigen::Index i, double its_ess);

  /// Treats as constant each value whose sd is within a few of its last bits. `epsilon` is the
  /// relative size of a last bit.
  void pass_over_rounding(double epsilon);

  bool is_constant(Eigen::Index i) const { return is_constant_[i]; }

  /// The effective samples in one batch, of the value that has fewest. 0 if nothing varied.
  double least_ess_per_batch() const;

  /// Each value's larger standard error, of mean and sd, as a share of its sd.
  Eigen::ArrayXd relative_errors() const;

  /// The value on which the batches disagree most, if that is more than chance and slow mixing
  /// within reason can explain.
  std::optional<Eigen::Index> unmixed_value() const;

 private:
  Eigen::ArrayXd ess_from(const Errors& errors) const;

  Eigen::Array<bool, Eigen::Dynamic, 1> is_constant_;
  Eigen::ArrayXd mixing_;  // ESS a batch, as high as the noise of its estimate allows
};

/// By how much the scatter of so many groups may exceed its expectation, at this z-score.
double scatter_factor(int groups, double z_score);

/// The largest entry that is not NaN, or 0.
double largest(const Eigen::ArrayXd& values);

/// Where the few largest entries are, the largest first. NaN and far smaller ones are left out.
std::vector<int> places_of_largest(const Eigen::ArrayXd& values);

/// The z-score that one of this many normal ones exceeds about once in a few thousand runs.
double rare_z_score(Eigen::Index count);

}  // namespace mchmc::detail
