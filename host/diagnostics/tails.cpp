#include "host/diagnostics/tails.hpp"

#include <algorithm>

namespace mchmc::detail {
namespace {

/// Every rare event and every heavy tail has a larger kurtosis. The others need no histogram.
constexpr double kOrdinaryKurtosis = 15;
constexpr double kLargestShareOfARareEvent = 0.05;
/// In robust scales. A normal has 1, and a log-normal with σ = 1 has 2.
constexpr double kSdOfOutliers = 4;
/// The sd of an infinite variance never gets a smaller error than this.
constexpr double kLeastErrorOfAHeavyTail = 0.02;
/// The standard error of a normal's median, over that of its mean.
constexpr double kErrorOfAMedian = 1.253;

/// The tail is the outermost effective samples, but no more than a small share: nearer in, a
/// log-normal looks like a power law.
constexpr double kSamplesInTail = 150;
constexpr double kLargestShareOfTail = 0.005;
constexpr double kLeastSamplesInTail = 16;
/// In scales from the centre. The histogram resolves little beyond it.
constexpr double kFurthestStartOfTail = 40;
/// The first heavy tail of a run must have an index that is so many standard errors below this.
constexpr int kErrorsOfProof = 2;
constexpr double kLargestIndexOfFirstHeavyTail = 2.6;
/// Heavy tails come in families, so once there is one, others need less proof.
constexpr double kLargestIndexOfFurtherHeavyTails = 3;

/// No power law gains so much weight from one doubling of the distance to the next.
constexpr double kLargestRiseOfATail = 8;

/// The weight in a bin of the upper half, and in its mirror image below the centre.
double count_at(const Histogram& histogram, int bin) {
  return static_cast<double>(histogram.counts[bin] + histogram.counts[kBins - 1 - bin]);
}

/// Whether at least so much weight lies beyond a gap, as that of chains in another mode does.
bool has_an_island(const Histogram& histogram, double least_weight) {
  double inner = HUGE_VAL;
  int bin = kBins / 2;
  for (double limit = 2; bin < kBins; limit *= 2) {
    double weight = 0;
    for (; bin < kBins && z_at_bin(bin) < limit; ++bin) {
      weight += count_at(histogram, bin);
    }
    if (weight > least_weight && weight > kLargestRiseOfATail * inner) {
      return true;
    }
    inner = weight;
  }
  return false;
}

/// Widens the errors for one more event of this size, which could as well have come among so many
/// effective samples.
void allow_for_one_more(Estimates& estimates, Eigen::Index i, double size, double ess) {
  const double variance = estimates.moments.variance[i];
  const double wider_sd = std::sqrt(variance + square(size) / ess);
  estimates.mcse_mean[i] = std::hypot(estimates.mcse_mean[i], size / ess);
  estimates.mcse_sd[i] = std::hypot(estimates.mcse_sd[i], wider_sd - std::sqrt(variance));
}

/// A value that is nearly always `usual` is judged by its mean, and its errors allow for one more
/// event.
void widen_rare_event(Estimates& estimates, Eigen::Index i, double usual, double ess) {
  // Rare events of the size s, with the chance p, add p·s to the mean and about p·s² to the
  // variance.
  const double size = estimates.moments.variance[i] / abs(estimates.moments.mean[i] - usual);
  estimates.judge_by(i, estimates.ess_of_mean[i]);
  allow_for_one_more(estimates, i, std::isfinite(size) ? size : 0, ess);
}

}  // namespace

void widen_unseen(Estimates& estimates, Eigen::Index i, double ess) {
  const double mean = estimates.moments.mean[i];
  const bool may_be_indicator = (mean == 0 || mean == 1) && ess > 0;
  allow_for_one_more(estimates, i, may_be_indicator ? 1 : NAN, ess);
}

// Hill's estimator, on the bins of both sides together. The outermost bin only bounds its points.
TailIndex tail_index_of(const Histogram& histogram, double ess) {
  const double total = histogram.total();
  const double wanted = std::min(kLargestShareOfTail, kSamplesInTail / ess) * total;
  if (has_an_island(histogram, wanted / 2)) {
    return {NAN, HUGE_VAL};
  }
  int bin = kBins - 1;
  const double beyond = count_at(histogram, bin);
  double in_tail = beyond;
  double log_distances = beyond * std::log(z_at_bin(bin));
  while (bin > kBins / 2 + 1 && (in_tail < wanted || z_at_bin(bin) > kFurthestStartOfTail)) {
    --bin;
    in_tail += count_at(histogram, bin);
    log_distances += count_at(histogram, bin) * std::log(z_at_bin(bin) * z_at_bin(bin + 1)) / 2;
  }
  const double index = (in_tail - beyond) / (log_distances - in_tail * std::log(z_at_bin(bin)));
  const double samples = ess * in_tail / total;
  return {index, samples >= kLeastSamplesInTail ? index / std::sqrt(samples) : HUGE_VAL};
}

Assessment assess(Recorder& recorder, const Dynamics& dynamics, double accuracy,
                  bool is_out_of_patience) {
  Assessment result = {recorder.estimates(), {}};
  Estimates& estimates = result.estimates;
  const Eigen::ArrayXd errors = estimates.relative_errors();
  const double least_ess = estimates.least_ess_per_batch() * estimates.batch_count;
  result.kinds.assign(errors.size(), ValueKind::kOrdinary);
  // These two are read only once some value needs them.
  std::vector<Histogram> histograms;
  Eigen::ArrayXd ess_of_medians;
  std::vector<Eigen::Index> long_tailed;
  bool has_heavy_tail = false;

  for (Eigen::Index i = 0; i < errors.size(); ++i) {
    if (estimates.is_constant(i)) {
      result.kinds[i] = ValueKind::kConstant;
      if (estimates.moments.variance[i] == 0) {
        widen_unseen(estimates, i, least_ess);
      }
      continue;
    }
    if (estimates.kurtosis[i] < kOrdinaryKurtosis || !std::isfinite(errors[i])) {
      continue;
    }
    if (histograms.empty()) {
      histograms = recorder.histograms(dynamics);
      ess_of_medians = recorder.ess_of_medians(estimates);
    }
    if (const auto usual = histograms[i].atom_with(1 - kLargestShareOfARareEvent)) {
      result.kinds[i] = ValueKind::kRareEvent;
      widen_rare_event(estimates, i, *usual, least_ess);
    } else if (errors[i] > std::min(accuracy, kLeastErrorOfAHeavyTail)) {
      const TailIndex index = tail_index_of(histograms[i], ess_of_medians[i]);
      const double margin = is_out_of_patience ? 0 : kErrorsOfProof * index.error;
      if (index.value + margin < kLargestIndexOfFirstHeavyTail) {
        has_heavy_tail = true;
      }
      if (index.value < kLargestIndexOfFurtherHeavyTails && std::isfinite(index.error)) {
        long_tailed.push_back(i);
      }
    }
  }
  if (has_heavy_tail) {
    for (const Eigen::Index i : long_tailed) {
      result.kinds[i] = ValueKind::kHeavyTailed;
      estimates.judge_by(i, ess_of_medians[i]);
    }
  }
  return result;
}

Eigen::ArrayXd judged_errors(const Estimates& estimates, const std::vector<ValueKind>& kinds) {
  Eigen::ArrayXd errors = estimates.relative_errors();
  for (Eigen::Index i = 0; i < errors.size(); ++i) {
    if (kinds[i] == ValueKind::kHeavyTailed) {
      errors[i] = kErrorOfAMedian / std::sqrt(estimates.ess[i]);
    }
  }
  return errors;
}

void judge_outliers_by_median(Recorder& recorder, Estimates& estimates) {
  const auto has_outliers =
      (estimates.moments.variance.sqrt() > kSdOfOutliers * recorder.frame().scale &&
       estimates.kurtosis > kOrdinaryKurtosis)
          .eval();
  if (!has_outliers.any()) {
    return;
  }
  const Eigen::ArrayXd ess_of_medians = recorder.ess_of_medians(estimates);
  for (Eigen::Index i = 0; i < has_outliers.size(); ++i) {
    if (has_outliers[i]) {
      estimates.judge_by(i, ess_of_medians[i]);
    }
  }
}

}  // namespace mchmc::detail
