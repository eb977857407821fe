#pragma once

// Values whose sd no run of a sensible length can pin down, and how each is judged instead.

#include "host/diagnostics/quantiles.hpp"
#include "host/diagnostics/recorder.hpp"

namespace mchmc::detail {

enum class ValueKind {
  kOrdinary,
  kConstant,     // it never varied by more than rounding
  kRareEvent,    // it nearly always has one value, like the indicator of something unlikely
  kHeavyTailed,  // its variance is infinite, or as good as
};

/// α in P(|x| > z) ∝ z^−α, far out. There is no variance up to α = 2.
struct TailIndex {
  double value;
  double error;  // infinite if the tail holds too few samples, or is no tail but another mode
};

TailIndex tail_index_of(const Histogram& histogram, double ess);

struct Assessment {
  /// A heavy-tailed value has the ESS and R-hat of its median. The errors of a rare event, and of
  /// one that was never seen, allow for one more.
  Estimates estimates;
  std::vector<ValueKind> kinds;
};

/// The recorder must fill histograms. A run that is out of patience cannot wait for proof of a
/// tail, and goes by its best estimate.
Assessment assess(Recorder& recorder, const Dynamics& dynamics, double accuracy,
                  bool is_out_of_patience);

/// Each value's larger standard error, of mean and sd, as a share of its sd. For a heavy-tailed
/// one, that of its median, as a share of the width of its bulk.
Eigen::ArrayXd judged_errors(const Estimates& estimates, const std::vector<ValueKind>& kinds);

/// A constant cannot be told from an event that no chain saw. If it reads like an indicator, it
/// gets an indicator's errors, and otherwise none.
void widen_unseen(Estimates& estimates, Eigen::Index i, double ess);

/// For a recorder without histograms: judges by its median each value whose sd comes from outliers.
void judge_outliers_by_median(Recorder& recorder, Estimates& estimates);

}  // namespace mchmc::detail
