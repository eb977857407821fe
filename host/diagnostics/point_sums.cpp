#include "host/diagnostics/point_sums.hpp"

#include <algorithm>
#include <utility>

namespace mchmc::detail {

PointSums::PointSums(const Eigen::ArrayXXd& examples, int threads)
    : threads_(threads),
      frame_(frame_of(examples)),
      nan_counts_(Eigen::ArrayXi::Zero(examples.rows())),
      batch_sums_{Eigen::ArrayXd::Zero(1 + 2 * examples.rows())},
      total_(batch_sums_),
      scatter_(static_cast<int>(examples.rows())),
      cubes_(Eigen::ArrayXd::Zero(examples.rows())),
      fourth_powers_(cubes_) {
  frame_.make_usable();
  for (Eigen::Index i = 0; i < examples.rows(); ++i) {
    histograms_.push_back({std::vector<Count>(kBins),
                           frame_.centre[i],
                           frame_.scale[i],
                           {examples.row(i).begin(), examples.row(i).end()}});
  }
}

void PointSums::add(const Eigen::ArrayXXd& points, const std::vector<double>& weights,
                    const std::vector<int>& batches) {
  const Eigen::Index count = points.rows();
  for (Eigen::Index point = 0; point < points.cols(); ++point) {
    if (batches[point] != batch_) {
      end_batch();
      batch_ = batches[point];
    }
    const double weight = weights[point];
    const auto offsets = points.col(point) - frame_.centre;
    batch_sums_.all[0] += weight;
    batch_sums_.all.segment(1, count) += weight * offsets;
    batch_sums_.all.tail(count) += weight * offsets.square();
    cubes_ += weight * offsets.cube();
    fourth_powers_ += weight * offsets.square().square();
    squared_weights_ += square(weight);
    ++points_;
  }
  fill_histograms(points, weights);
}

void PointSums::fill_histograms(const Eigen::ArrayXXd& points, const std::vector<double>& weights) {
  constexpr double kFurthestZ = 1e30;  // An infinite one would have no bin.
  std::vector<Count> counts;
  counts.reserve(weights.size());
  for (const double weight : weights) {
    counts.push_back(static_cast<Count>(count_of(weight)));
  }
#pragma omp parallel for num_threads(threads_)
  for (Eigen::Index i = 0; i < points.rows(); ++i) {
    Histogram& histogram = histograms_[i];
    for (Eigen::Index point = 0; point < points.cols(); ++point) {
      const double z = (points(i, point) - histogram.centre) / histogram.scale;
      const double bin = bin_of(std::clamp(z, -kFurthestZ, kFurthestZ));
      histogram.counts[static_cast<int>(bin)] += counts[point];
      if (std::isnan(z)) {
        ++nan_counts_[i];
      }
    }
  }
}

void PointSums::end_batch() {
  if (points_ == points_before_batch_) {
    return;
  }
  scatter_.add(batch_sums_.all);
  total_.all += batch_sums_.all;
  batch_sums_.all.setZero();
  points_before_batch_ = points_;
}

Eigen::ArrayXd PointSums::kurtosis() const {
  const Eigen::Index count = cubes_.size();
  const Eigen::ArrayXd moments = total_.all / total_.all[0];
  Eigen::ArrayXd result(count);
  for (Eigen::Index i = 0; i < count; ++i) {
    result[i] = kurtosis_from({moments[1 + i], moments[1 + count + i], cubes_[i] / total_.all[0],
                               fourth_powers_[i] / total_.all[0]});
  }
  return result;
}

Estimates PointSums::estimates() {
  end_batch();
  Estimates result(total_, frame_.centre, kurtosis(), scatter_, scatter_);
  result.pass_over_rounding(epsilon_of(Precision::kDouble));
  // The variance within a batch of n points lacks a share 1/n even if they are independent, and n
  // is small here. Unequal weights count as fewer points, and with under four R-hat is mostly
  // noise.
  constexpr double kLeastShareWithin = 0.75;
  const double share_within = 1 - scatter_.groups() * squared_weights_ / square(total_.all[0]);
  result.rhat *= share_within >= kLeastShareWithin ? std::sqrt(share_within) : NAN;
  return result;
}

std::vector<Histogram> PointSums::take_histograms() {
  for (Eigen::Index i = 0; i < nan_counts_.size(); ++i) {
    if (nan_counts_[i] > 0) {
      histograms_[i].counts.assign(kBins, 0);
    }
  }
  return std::move(histograms_);
}

}  // namespace mchmc::detail
