#pragma once

#include <Eigen/Core>
#include <span>

#include "host/backend/cpu/pack_runner.hpp"
#include "host/job/plan.hpp"

namespace mchmc::detail {

/// Where one chain was at a step of sampling.
struct ChainPoint {
  std::span<const double> coordinates;
  int chain;
  std::int64_t step;
};

/// Computes a model's generated values on the host, a point a SIMD lane.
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

  /// Why the values of some points were NaN, if that is known.
  const std::string& failure() const { return failure_; }

 private:
  int lanes() const { return interpreter_ ? interpreter_->lanes : 1; }
  /// Writes the values of one pack of points, which need not be full, point after point.
  void generate(std::span<const ChainPoint> points, PackRunner& runner, double* values) const;
  /// Those of the model's function. They are NaN where it fails.
  std::vector<double> values_from(const std::vector<double>& outputs,
                                  const Occasion& occasion) const;

  const Generated& generated_;
  int dimension_;
  std::uint64_t seed_;
  int threads_;
  std::optional<PackedInterpreter> interpreter_;  // if there are any values
  mutable std::string failure_;
  mutable bool has_given_up_ = false;
};

/// The written coordinates of these chains' present points, chain after chain, without hidden ones.
std::vector<double> present_coordinates(Ensemble& ensemble, const std::vector<int>& chains);

}  // namespace mchmc::detail
