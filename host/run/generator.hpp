#pragma once

#include <Eigen/Core>
#include <span>

#include "host/job/plan.hpp"

namespace mchmc::detail {

/// Where one chain was at a step of sampling.
struct ChainPoint {
  std::span<const double> coordinates;
  int chain;
  std::int64_t step;
};

/// Computes a model's generated values on the host, for many points side by side.
class Generator {
 public:
  explicit Generator(const Plan& plan);

  /// Of the values at one point.
  int count() const { return generated_.count(); }

  /// So many points take little memory. It is the same in every process.
  int points_at_once() const;
  /// What those take, with the threads' work space.
  double bytes() const;
  int threads() const { return threads_; }

  /// A column for each point.
  Eigen::ArrayXXd values_at(const std::vector<ChainPoint>& points) const;

 private:
  const Generated& generated_;
  int dimension_;
  std::uint64_t seed_;
  int threads_;
};

/// The coordinates of these chains' present points, chain after chain, without any hidden ones.
std::vector<double> present_coordinates(Ensemble& ensemble, const std::vector<int>& chains);

}  // namespace mchmc::detail
