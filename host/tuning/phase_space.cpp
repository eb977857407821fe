#include "host/tuning/phase_space.hpp"

#include <array>

#include "host/ensemble/statistics.hpp"

namespace mchmc::detail {
namespace {

using Spread = PhaseSpace::Spread;

/// The bulk reaches beyond the quartiles of ln p by a band and so many interquartile ranges.
constexpr int kBulkMarginInRanges = 3;

/// Pools two sets of points. `share` is the part of them that `added` has.
void merge(Spread& pooled, const Spread& added, double share) {
  const Eigen::ArrayXd shift = added.mean - pooled.mean;
  pooled.mean += share * shift;
  pooled.variance += share * (added.variance - pooled.variance + (1 - share) * shift.square());
}

/// The moments of the bulk of the chains, at one step.
struct PhaseSnapshot {
  double count;
  Spread positions;
  Spread gradients;
  Eigen::ArrayXd cross;  // Cov(xᵢ, gᵢ)
};

/// Takes two passes over the chains: one for the means, and one for the products about them. Below,
/// vector 0 is the position and vector 1 the gradient.
PhaseSnapshot snapshot_of_bulk(Ensemble& ensemble, const Filter& bulk) {
  const int d = ensemble.dimension();
  const std::array rows = {ensemble.layout().position, ensemble.layout().gradient};
  // The last, empty product counts the chains.
  const auto row_alone = [&](int i) {
    return i < 2 * d ? Product{{rows[i / d][i % d]}} : Product{};
  };
  const Eigen::ArrayXd totals = sum_each(ensemble, 2 * d + 1, row_alone, bulk);
  const double count = totals[2 * d];
  const Eigen::ArrayXd means = totals / count;

  const auto centred = [&](int vector, int i) {
    return Factor{rows[vector][i], means[vector * d + i]};
  };
  // The squares of each vector come first, and then the products of the two.
  const auto product = [&](int index) {
    const int part = index / d;
    const int i = index % d;
    return part < 2 ? Product{centred(part, i), centred(part, i)}
                    : Product{centred(0, i), centred(1, i)};
  };
  const Eigen::ArrayXd products = sum_each(ensemble, 3 * d, product, bulk) / count;
  return {count,
          {means.head(d), products.head(d)},
          {means.segment(d, d), products.segment(d, d)},
          products.tail(d)};
}

}  // namespace

void PhaseSpace::add(Ensemble& ensemble) {
  const Filter bulk = bulk_of(ensemble);
  const PhaseSnapshot now = snapshot_of_bulk(ensemble, bulk);
  if (!now.cross.allFinite()) {
    return;
  }
  points_.add(ensemble, bulk);
  if (count_ == 0) {
    positions_ = now.positions;
    gradients_ = now.gradients;
    cross_ = now.cross;
  } else {
    const double share = now.count / (count_ + now.count);
    cross_ += share * (now.cross - cross_) + share * (1 - share) *
                                                 (now.positions.mean - positions_.mean) *
                                                 (now.gradients.mean - gradients_.mean);
    merge(positions_, now.positions, share);
    merge(gradients_, now.gradients, share);
  }
  count_ += now.count;
}

double PhaseSpace::equipartition_loss() const {
  const Eigen::ArrayXd misses =
      (1 + cross_).square() + gradients_.mean.square() * positions_.variance;
  const Eigen::ArrayXd noise = 2 * positions_.variance * gradients_.variance / count_;
  return std::max(0.0, (misses - noise).mean());
}

void Spread::archive(Archive& archive) {
  archive("mean", mean);
  archive("variance", variance);
}

void PhaseSpace::archive(Archive& archive) {
  archive("count", count_);
  archive("positions", positions_);
  archive("gradients", gradients_);
  archive("cross", cross_);
  archive("points", points_);
}

Filter bulk_of(Ensemble& ensemble) {
  const std::vector<double> log_densities = sample_row(ensemble, kLogDensity);
  const double low = quantile(log_densities, 0.25);
  const double high = quantile(log_densities, 0.75);
  const double margin = log_density_band(ensemble) + kBulkMarginInRanges * (high - low);
  return {kLogDensity, low - margin, high + margin};
}

}  // namespace mchmc::detail
