#pragma once

// The Recorder advances the chains, and keeps running sums in place of draws, so that its memory
// does not grow with the steps. The sums are taken in a frame: a rough centre and scale for each
// value. Standard errors come from comparing batches. Among many chains, each is one batch. Few
// chains are cut into stretches of equal numbers of steps, and each stretch of each chain is a
// batch. After tempering, each group is one. Every move adds to the means and variances. Only
// thinned points, which are taken at ever wider spacing, add to the kurtosis and the histograms.
// All of this is for the watched values. The others have only their sums, which nothing reads
// before the end.

#include "host/diagnostics/estimates.hpp"
#include "host/diagnostics/findings.hpp"
#include "host/diagnostics/quantiles.hpp"

namespace mchmc::detail {

/// With fewer chains than this, their own scatter says too little, and they are cut into stretches.
inline constexpr int kLeastBatches = 32;

/// Enough for a batch's mean to be nearly normal and nearly free of its start: R-hat is 1.04.
inline constexpr double kWantedEssPerBatch = 12;

inline int batches_per_chain(const Ensemble& ensemble) {
  return std::max(1, kLeastBatches / ensemble.chains());
}

enum class Histograms { kOff, kOn };

/// It owns the chains' sums while it is in use. The results are the same to the bit however its
/// steps are divided among calls of advance().
class Recorder {
 public:
  Recorder(Ensemble& ensemble, Frame frame, Histograms histograms = Histograms::kOff);

  /// For archive() to load into.
  Recorder(Ensemble& ensemble, Histograms histograms);

  /// The frame as the kernels use it: rounded, and with scales that are positive.
  const Frame& frame() const { return frame_; }
  std::int64_t steps() const { return steps_; }

  /// Takes the sums of the values that are not watched about the chains' present mean. It must come
  /// before the first step, if moments_of_all() is to keep its digits.
  void centre_unwatched(const Dynamics& dynamics);

  /// A run goes on until the largest of many errors is small, so noise in them makes it longer.
  /// This cuts chains that are not many into stretches too, for the errors alone. It must come
  /// before the first step.
  void cut_finely();

  void advance(const Dynamics& dynamics, std::int64_t steps);

  WeightedSums sums();
  Estimates estimates();

  /// Of all reported values, where some are not watched. Before the first move has ended, they are
  /// those of the present points.
  Moments moments_of_all(const Dynamics& dynamics);

  /// The means and sds of the filter's chains. It must follow estimates(), with no step between.
  Findings findings_of(const Filter& filter);

  /// The ESS of each median, from how often each chain was above the centre. Few chains and groups
  /// get that of the mean instead. It too must follow estimates(), with no step between.
  Eigen::ArrayXd ess_of_medians(const Estimates& estimates);

  /// One for each watched value, with some of the latest points for examples.
  std::vector<Histogram> histograms(const Dynamics& dynamics);

  /// The sums themselves are rows of the ensemble, which saves them.
  void archive(Archive& archive);

 private:
  bool cuts_chains() const { return ensemble_.chains() < kLeastBatches; }
  void make_cuts(int least_batches);
  void share_frame();
  void narrow(const Narrowing& narrowing);
  void archive_histograms(Archive& archive);
  Recording recording(const Dynamics& dynamics) const;
  Eigen::ArrayXXd sums_of_each_chain();
  /// The sums of each of few chains over each stretch. The last is under way.
  std::vector<Eigen::ArrayXXd> stretches();
  void end_stretch();
  /// The present points of some chains, and of few chains earlier ones too. A point is a column.
  Eigen::ArrayXXd examples(const Dynamics& dynamics);
  Eigen::ArrayXd kurtosis();
  Scatter scatter_of_groups();
  Estimates estimates_from_chains();
  Estimates estimates_from_stretches();

  Ensemble& ensemble_;
  Frame frame_;
  Eigen::ArrayXd all_centres_;  // of all reported values, where some are not watched
  bool fills_histograms_;
  std::int64_t steps_ = 0;
  std::uint64_t moves_before_ = 0;
  // The sums of each of few chains, from the start to the end of each stretch. When all are used,
  // the stretches become twice as long.
  std::vector<Eigen::ArrayXXd> cuts_;
  std::int64_t stretch_steps_ = 0;
  Eigen::ArrayXXd earlier_examples_;  // from the ends of stretches
};

}  // namespace mchmc::detail
