#pragma once

#include <Eigen/Core>

#include "host/ensemble/statistics.hpp"

namespace mchmc::detail {

/// Positions and their gradients, a point a column.
struct PointTable {
  Eigen::ArrayXXd positions;
  Eigen::ArrayXXd gradients;

  Eigen::Index count() const { return positions.cols(); }
};

/// Each row less its mean.
inline Eigen::MatrixXd about_mean(const Eigen::ArrayXXd& points) {
  const Eigen::ArrayXd mean = points.rowwise().mean();
  return points.colwise() - mean;
}

/// The latest points of some chains, for the fits that need more than moments.
class PhasePoints {
 public:
  /// With a capacity of 0 it keeps nothing.
  explicit PhasePoints(int capacity) : capacity_(capacity) {}

  int capacity() const { return capacity_; }
  int count() const { return count_; }

  /// Adds the present points of the first chains that pass the filter.
  void add(Ensemble& ensemble, const Filter& filter);

  /// Drops the oldest.
  void forget_down_to(double count);

  /// At most so many.
  PointTable latest(int most) const;

  /// The same, of the even chains and of the odd ones. The two are independent.
  std::array<PointTable, 2> halves(int most) const;

  void archive(Archive& archive);

 private:
  void make_room(int dimension);
  std::vector<int> latest_columns(int most) const;
  PointTable in_columns(const std::vector<int>& columns) const;

  int capacity_;
  int count_ = 0;
  int next_ = 0;  // the column that is written next, in a ring
  PointTable ring_;
  Eigen::ArrayXd halves_;  // 0 or 1, for each column
};

}  // namespace mchmc::detail
