#pragma once

#include "host/diagnostics/estimates.hpp"
#include "host/diagnostics/findings.hpp"
#include "host/diagnostics/quantiles.hpp"

namespace mchmc::detail {

/// With fewer chains than this, their own scatter says too little, and they are cut into stretches.
inline constexpr int kLeastBatches = 32;

inline int batches_per_chain(const Ensemble& ensemble) {
  return std::max(1, kLeastBatches / ensemble.chains());
}

enum class Histograms { kOff, kOn };

/// Advances an ensemble and keeps what its estimates need, in memory that does not grow with the
/// steps. It owns the chains' sums while it is in use. How its steps are cut into calls changes
/// no bit.
class Recorder {
 public:
  Recorder(Ensemble& ensemble, Frame frame, Histograms histograms = Histograms::kOff);

  /// For archive() to load into.
  Recorder(Ensemble& ensemble, Histograms histograms);

  /// As the kernels use it: rounded, and with scales that are positive.
  const Frame& frame() const { return frame_; }
  std::int64_t steps() const { return steps_; }

  void advance(const Dynamics& dynamics, std::int64_t steps);

  WeightedSums sums();
  Estimates estimates();

  /// These two must follow estimates(), with no step between. The first is of the filter's chains.
  Findings findings_of(const Filter& filter);
  /// From how often each chain was above the centre. Few chains have the ESS of the mean instead.
  Eigen::ArrayXd ess_of_medians(const Estimates& estimates);

  /// One for each reported value, with some of the latest points for examples.
  std::vector<Histogram> histograms(const Dynamics& dynamics);

  /// The sums themselves are rows of the ensemble, which saves them.
  void archive(Archive& archive);

 private:
  bool cuts_chains() const { return ensemble_.chains() < kLeastBatches; }
  void share_frame();
  Recording recording(const Dynamics& dynamics) const;
  Eigen::ArrayXXd sums_of_each_chain();
  /// The sums of each of few chains over each stretch. The last is under way.
  std::vector<Eigen::ArrayXXd> stretches();
  void end_stretch();
  /// The present points of some chains, and of few chains earlier ones too. A point is a column.
  Eigen::ArrayXXd examples(const Dynamics& dynamics);
  Eigen::ArrayXd kurtosis();
  Estimates estimates_from_chains();
  Estimates estimates_from_stretches();

  Ensemble& ensemble_;
  Frame frame_;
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
