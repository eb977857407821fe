#include "host/tuning/rules/preconditioning.hpp"

#include <algorithm>

#include "host/tuning/matrix_functions.hpp"

namespace mchmc::detail {
namespace {

/// Beyond this, a dense fit's d³ operations outweigh the warm-up of a cheap model.
constexpr int kMostDenseDimensionsUnasked = 300;
/// A dense fit takes so many points a dimension, and some spare ones. With d points it is singular,
/// and with 8·d its scales are good to about a third.
constexpr double kLeastPointsPerDimension = 1.5;
constexpr int kNeededPointsPerDimension = 2;
constexpr int kUsefulPointsPerDimension = 8;
constexpr int kSpareDensePoints = 8;
constexpr int kSpareUsefulPoints = 256;
/// More chains than this improve no cold start.
constexpr int kMostDensePoints = 4096;
/// Changing kind upsets the step size, so a dense fit stays for this share of the gain that it
/// needed at first.
constexpr double kShareOfGainToStayDense = 0.75;
constexpr double kCostOfACheapDenseStep = 1.25;

/// Up to this dimension a dense step costs little more than one with a block of directions.
constexpr int kMostDimensionsWithoutLowRank = 24;
/// In cycles of a tile, like estimate_work(): a block's four passes over a coordinate.
constexpr double kWorkOfABlock = 10;
/// So many directions triple the work of a step with no gradient.
constexpr int kMostDirections = 32;
/// A low-rank fit takes about a point a dimension, within these limits and this memory.
constexpr int kLeastLowRankPoints = 256;
constexpr int kMostLowRankPoints = 1024;
constexpr int kMostLowRankNumbers = 1 << 21;
/// With fewer points it finds too little, and is made only if it is asked for.
constexpr int kNeededLowRankPoints = 64;

int low_rank_points(std::optional<PreconditionerKind> wanted, int dimension) {
  const int points = std::min(std::clamp(dimension, kLeastLowRankPoints, kMostLowRankPoints),
                              kMostLowRankNumbers / dimension);
  if (wanted) {
    return wanted == PreconditionerKind::kLowRank ? std::max(points, kNeededLowRankPoints) : 0;
  }
  return dimension > kMostDimensionsWithoutLowRank && points >= kNeededLowRankPoints ? points : 0;
}

}  // namespace

PointNeeds point_needs(std::optional<PreconditionerKind> wanted, int dimension, int chains) {
  const int for_low_rank = low_rank_points(wanted, dimension);
  PointNeeds needs = {.for_low_rank = for_low_rank,
                      .needed = std::min(for_low_rank, kNeededLowRankPoints),
                      .useful = for_low_rank};
  if (wanted ? wanted == PreconditionerKind::kDense : dimension <= kMostDenseDimensionsUnasked) {
    const int useful = std::max(chains, kUsefulPointsPerDimension * dimension + kSpareUsefulPoints);
    needs.least_for_dense =
        static_cast<int>(std::ceil(kLeastPointsPerDimension * dimension)) + kSpareDensePoints;
    needs.needed =
        std::max(needs.needed, kNeededPointsPerDimension * dimension + kSpareDensePoints);
    needs.useful = std::max({needs.useful, needs.needed, std::min(useful, kMostDensePoints)});
  }
  return needs;
}

StepCosts::StepCosts(int dimension, double work)
    : of_dense(1 + square<double>(dimension) / work),
      added_by_block(kWorkOfABlock * dimension / work) {}

double StepCosts::of_directions(int count) const {
  const int blocks = (count + kDirectionsPerBlock - 1) / kDirectionsPerBlock;
  return 1 + blocks * added_by_block;
}

bool StepCosts::is_dense_cheap() const {
  return of_dense <= kCostOfACheapDenseStep;
}

int directions_to_seek(int found_before) {
  return std::min(2 * (found_before + kDirectionsPerBlock), kMostDirections);
}

int paying_directions(const LowRank& fit, const StepCosts& costs) {
  int best = 0;
  const auto worth_of = [&](int count) { return fit.gain_of(count) / costs.of_directions(count); };
  for (int first = 0; first < fit.rank(); first += kDirectionsPerBlock) {
    const int count = std::min(first + kDirectionsPerBlock, fit.rank());
    best = worth_of(count) > worth_of(best) ? count : best;
  }
  return best;
}

// The steps go as the widest sd, times (tr B²)^¼ for the stiffness. After the dense fit both
// covariances have the eigenvalues of (AB)^½.
double dense_gain(const Eigen::MatrixXd& a, const Eigen::MatrixXd& b) {
  const double widest_variances = largest_eigenvalue(a) / std::sqrt(largest_eigenvalue(a, b));
  return std::sqrt(widest_variances) * std::pow(b.squaredNorm() / a.cwiseProduct(b).sum(), 0.25);
}

double needed_dense_gain(const StepCosts& costs, int directions, bool was_dense) {
  return costs.of_dense / costs.of_directions(directions) *
         (was_dense ? kShareOfGainToStayDense : 1);
}

}  // namespace mchmc::detail
