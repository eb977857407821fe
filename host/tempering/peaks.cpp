#include "host/tempering/peaks.hpp"

#include <algorithm>

#include "host/ensemble/start.hpp"
#include "host/ensemble/statistics.hpp"

namespace mchmc::detail {
namespace {

/// So many probes always start at the chains, to find their own peak.
constexpr int kProbesAtTheChains = 4;
/// A probe is on a peak if its squared gradient is below this, in units of the chains' sds.
constexpr double kSquaredSlopeOfAPeak = 0.1;
/// A peak that no chain is near matters if it is within so many nats of theirs.
constexpr double kNatsOfAMinorPeak = 10;
/// Chains cross a shallower valley by themselves. It is sought at these shares of the way, since
/// the middle may be a third peak.
constexpr double kNatsOfAValley = 3;
constexpr std::array kSharesOfTheWay = {0.31, 0.5};
/// A point on a level, curved ridge passes for a separate peak, until it has climbed so much more.
constexpr int kStepsToConfirmPeaks = 40;

/// The highest of many chains is exceeded by chance by no more than so many nats and sds of ln p.
constexpr double kNatsAboveAllChains = 3;
constexpr double kSdsAboveAllChains = 2;
/// Where the probes have found the top of the chains' mode, nothing in it is higher by so much.
constexpr double kNatsAboveTheTop = 1;

/// A point near a chain is so far from it, in differences of two others.
constexpr double kShareOfADifference = 0.5;

/// The outermost chains take turns with the first, so that a mode with few chains gets a probe.
std::vector<int> chains_to_probe_from(const Eigen::ArrayXXd& scores, int count) {
  const auto chains = static_cast<int>(scores.cols());
  const Eigen::ArrayXd distances = scores.abs().colwise().maxCoeff();
  std::vector<int> outermost = numbers_from(0, chains);
  std::ranges::stable_sort(outermost, std::greater(), [&](int chain) { return distances[chain]; });
  std::vector<int> chosen(count);
  for (int probe = 0; probe < count; ++probe) {
    chosen[probe] = probe % 2 == 0 ? probe / 2 % chains : outermost[probe / 2 % chains];
  }
  return chosen;
}

/// The target's ln p, without the unit normals of any hidden coordinates.
Eigen::ArrayXd heights_of(Ensemble& ensemble) {
  Eigen::ArrayXd heights = read_columns(ensemble, {kLogDensity, 1}, ensemble.chains()).row(0);
  const int visible = ensemble.target_dimension();
  if (visible < ensemble.dimension()) {
    const Rows hidden = {ensemble.layout().position[visible], ensemble.dimension() - visible};
    const Eigen::ArrayXd squares =
        read_columns(ensemble, hidden, ensemble.chains()).square().colwise().sum();
    heights += squares / 2;
  }
  return heights.isFinite().select(heights, -HUGE_VAL);
}

/// Those of the probes that have reached a peak, and −∞ for the others.
Eigen::ArrayXd heights_of_peaks(Ensemble& probes, const Eigen::ArrayXd& sds) {
  const Rows gradient = {probes.layout().gradient.first, probes.target_dimension()};
  const Eigen::ArrayXd squared_slopes =
      (read_columns(probes, gradient, probes.chains()).colwise() * sds).square().colwise().sum();
  return (squared_slopes < kSquaredSlopeOfAPeak).select(heights_of(probes), -HUGE_VAL);
}

/// Returns where the probes end.
Eigen::ArrayXXd climb(Ensemble& probes, const Eigen::ArrayXXd& starts, int steps) {
  start_at(probes, table_of_points(starts));
  for (int step = 0; step < steps; ++step) {
    probes.climb(step == 0, HUGE_VAL);
  }
  return probes.present_points(numbers_from(0, probes.chains()));
}

/// The probes are at `ends`, and are moved. Peaks below `least` do not count as separate.
Peaks peaks_among(Ensemble& probes, const Eigen::ArrayXXd& ends, const Eigen::ArrayXd& sds,
                  double least) {
  const Eigen::ArrayXd heights = heights_of_peaks(probes, sds);
  if ((heights >= least).count() < 2) {
    return {.highest = heights.maxCoeff()};
  }
  Eigen::Index best = 0;
  heights.maxCoeff(&best);
  Eigen::ArrayXd valleys = heights;
  for (const double share : kSharesOfTheWay) {
    start_at(probes, table_of_points((share * ends).colwise() + (1 - share) * ends.col(best)));
    valleys = valleys.min(heights_of(probes));
  }
  std::vector<int> separate = numbers_from(0, probes.chains());
  std::erase_if(separate, [&](int probe) {
    return !(heights[probe] >= least && valleys[probe] < heights[probe] - kNatsOfAValley);
  });
  if (!separate.empty()) {
    separate.push_back(static_cast<int>(best));
  }
  return {ends(Eigen::all, separate), heights[best]};
}

}  // namespace

double highest_near(Ensemble& chains, int rounds) {
  if (rounds == 0) {
    return -HUGE_VAL;
  }
  const int count = chains.chains();
  const Eigen::ArrayXXd points = chains.present_points(numbers_from(0, count));
  double highest = -HUGE_VAL;
  for (int round = 1; round <= rounds; ++round) {
    // Chains that are far apart in their order have no common ancestor.
    const int stride = count / 4 + round;
    Eigen::ArrayXXd tried = points;
    for (int chain = 0; chain < count; ++chain) {
      tried.col(chain) += kShareOfADifference * (points.col((chain + stride) % count) -
                                                 points.col((chain + 2 * stride) % count));
    }
    start_at(chains, table_of_points(tried));
    highest = std::max(highest, heights_of(chains).maxCoeff());
  }
  start_at(chains, table_of_points(points));
  return highest;
}

bool is_a_peak_lost(Ensemble& chains, const Peaks& peaks, double highest_seen) {
  const Eigen::ArrayXd heights = heights_of(chains);
  const double sd = std::sqrt((heights - heights.mean()).square().mean());
  const double by_chance = heights.maxCoeff() + kNatsAboveAllChains + kSdsAboveAllChains * sd;
  // A normal's peak is d/2 above its typical point.
  if (peaks.highest - chains.target_dimension() / 2.0 > by_chance) {
    return true;
  }
  const double top = std::max(peaks.highest, heights.maxCoeff()) + kNatsAboveTheTop;
  return highest_seen > (std::isfinite(peaks.highest) ? top : by_chance);
}

int PeakSearch::gradients() const {
  return steps + 1 + static_cast<int>(kSharesOfTheWay.size());
}

Peaks find_peaks(Ensemble& chains, Ensemble& probes, const PeakSearch& search) {
  const Eigen::ArrayXXd points =
      chains.present_points(numbers_from(0, std::min(chains.chains(), kSampledChains)));
  const Eigen::ArrayXd mean = points.rowwise().mean();
  const Eigen::ArrayXXd offsets = points.colwise() - mean;
  const Eigen::ArrayXd sds = offsets.square().rowwise().mean().sqrt().max(DBL_MIN);
  Eigen::ArrayXXd starts =
      offsets(Eigen::all, chains_to_probe_from(offsets.colwise() / sds, probes.chains()));
  starts.rightCols(probes.chains() - kProbesAtTheChains) *= search.spread;
  // A normal's peak is d/2 above its typical point. A peak that holds chains always matters.
  const double own_peak = median_log_density(chains) + chains.dimension() / 2.0;
  const double least = search.spread > 1 ? own_peak - kNatsOfAMinorPeak : -DBL_MAX;
  const Eigen::ArrayXXd ends = climb(probes, starts.colwise() + mean, search.steps);
  Peaks peaks = peaks_among(probes, ends, sds, least);
  if (peaks.separate.size() == 0) {
    return peaks;
  }
  return peaks_among(probes, climb(probes, ends, kStepsToConfirmPeaks), sds, least);
}

}  // namespace mchmc::detail
