#include "host/tuning/low_rank.hpp"

#include <algorithm>
#include <numeric>

#include "host/tuning/matrix_functions.hpp"

namespace mchmc::detail {
namespace {

using Eigen::ArrayXd;
using Eigen::ArrayXXd;
using Eigen::MatrixXd;

/// A direction counts if its variance is beyond this or its inverse, as in arXiv 2603.18845.
constexpr double kLeastVarianceRatio = 2;
/// Each direction that is sought takes so many points of each half.
constexpr int kPointsPerDirection = 4;

/// (I + U·(diag(factors) − I)·Uᵀ)·points
MatrixXd stretched(const MatrixXd& directions, const ArrayXd& factors, MatrixXd points) {
  const MatrixXd along = (factors - 1).matrix().asDiagonal() * (directions.transpose() * points);
  points.noalias() += directions * along;
  return points;
}

/// For a normal target with the right diagonal, x + g is 0. So that sum spreads only along the
/// directions that need a correction, and the noise of all others drops out.
LowRank fit_directions(const std::array<PointTable, 2>& halves, const ArrayXd& scales, int sought) {
  const auto positions = [&](int half) {
    return about_mean(halves[half].positions.colwise() / scales);
  };
  const auto forces = [&](int half) {
    return about_mean(halves[half].gradients.colwise() * scales);
  };
  const MatrixXd span = leading_span(positions(0) + forces(0), sought);
  const MatrixXd x = span.transpose() * positions(1);
  const MatrixXd g = span.transpose() * forces(1);
  LowRank fit = LowRank::diagonal(scales);
  const std::optional<Spectrum> balance = spectrum_of_balance(x * x.transpose(), g * g.transpose());
  if (!balance) {
    return fit;
  }

  const ArrayXd sizes = balance->values.array().log().abs();
  const double doubt = 1 + std::sqrt(sought / static_cast<double>(halves[1].count()));
  std::vector<int> kept = numbers_from(0, sought);
  std::erase_if(kept, [&](int k) { return !(sizes[k] > std::log(kLeastVarianceRatio * doubt)); });
  std::ranges::stable_sort(kept, [&](int a, int b) { return sizes[a] > sizes[b]; });
  fit.directions = span * MatrixXd(balance->vectors(Eigen::all, kept));
  fit.stretches = balance->values(kept).array().sqrt();
  return fit;
}

}  // namespace

MatrixXd LowRank::standardised(const ArrayXXd& positions) const {
  return stretched(directions, stretches.inverse(), about_mean(positions.colwise() / scales));
}

MatrixXd LowRank::forces(const ArrayXXd& gradients) const {
  return stretched(directions, stretches, about_mean(gradients.colwise() * scales));
}

// The steps go as the widest sd, times the fourth root of Σ 1/sd⁴ over all directions.
double LowRank::gain_of(int first_directions) const {
  const auto steps_without = [&](int removed) {
    const ArrayXd left = stretches.tail(rank() - removed);
    const double widest =
        std::max(std::sqrt(kLeastVarianceRatio), left.size() > 0 ? left.maxCoeff() : 0);
    const auto others = static_cast<double>(scales.size() - left.size());
    return widest * std::pow(others + left.pow(-4).sum(), 0.25);
  };
  return steps_without(0) / steps_without(first_directions);
}

void LowRank::keep_first(int first_directions) {
  directions = directions.leftCols(first_directions).eval();
  stretches = stretches.head(first_directions).eval();
}

std::vector<double> in_blocks(const LowRank& fit) {
  const Eigen::Index dimension = fit.scales.size();
  std::vector<double> entries;
  for (int first = 0; first < fit.rank(); first += kDirectionsPerBlock) {
    const int count = std::min(kDirectionsPerBlock, fit.rank() - first);
    MatrixXd block = MatrixXd::Zero(kDirectionsPerBlock, dimension + 1);
    block.topLeftCorner(count, dimension) = fit.directions.middleCols(first, count).transpose();
    block.col(dimension).head(count) = fit.stretches.segment(first, count) - 1;
    entries.insert(entries.end(), block.data(), block.data() + block.size());
  }
  return entries;
}

LowRank fit_low_rank(const std::array<PointTable, 2>& halves, const ArrayXd& scales,
                     int most_rank) {
  const Eigen::Index points = std::min(halves[0].count(), halves[1].count());
  const auto sought = static_cast<int>(
      std::min<Eigen::Index>({most_rank, points / kPointsPerDirection, scales.size()}));
  if (sought == 0) {
    return LowRank::diagonal(scales);
  }
  LowRank first = fit_directions(halves, scales, sought);
  if (first.rank() == 0) {
    return first;
  }
  // A strong direction distorts the diagonal, which is therefore fitted again without it.
  ArrayXd position_squares = ArrayXd::Zero(scales.size());
  ArrayXd force_squares = position_squares;
  for (const PointTable& half : halves) {
    position_squares += first.standardised(half.positions).rowwise().squaredNorm().array();
    force_squares += first.forces(half.gradients).rowwise().squaredNorm().array();
  }
  const ArrayXd corrections = (position_squares / force_squares).sqrt().sqrt();
  const auto is_usable = corrections > 0 && corrections.isFinite();
  LowRank second =
      fit_directions({halves[1], halves[0]}, scales * is_usable.select(corrections, 1), sought);
  return second.rank() > 0 ? second : first;
}

}  // namespace mchmc::detail
