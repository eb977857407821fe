#include "host/tuning/phase_space.hpp"

#include <array>
#include <utility>

#include "host/ensemble/statistics.hpp"

namespace mchmc::detail {
namespace {

using Spread = PhaseSpace::Spread;

/// The bulk reaches beyond the quartiles of ln p by a band and so many interquartile ranges.
constexpr int kBulkMarginInRanges = 3;

/// Visits the lower triangle column by column, or the diagonal.
template <class Visit>
void for_each_entry(int dimension, bool is_dense, Visit visit) {
  for (int column = 0; column < dimension; ++column) {
    const int end = is_dense ? dimension : column + 1;
    for (int row = column; row < end; ++row) {
      visit(row, column);
    }
  }
}

/// Pools two sets of points. `share` is the part of them that `added` has.
void merge(Spread& pooled, const Spread& added, double share) {
  const Eigen::VectorXd shift = added.mean - pooled.mean;
  pooled.mean += share * shift;
  pooled.covariance += share * (added.covariance - pooled.covariance);
  for (Eigen::Index column = 0; column < pooled.covariance.cols(); ++column) {
    const bool is_dense = pooled.covariance.cols() > 1;
    for (Eigen::Index row = 0; row < shift.size(); ++row) {
      pooled.covariance(row, column) +=
          share * (1 - share) * shift[row] * shift[is_dense ? column : row];
    }
  }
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
PhaseSnapshot snapshot_of_bulk(Ensemble& ensemble, bool is_dense) {
  const Filter bulk = bulk_of(ensemble);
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
  std::vector<std::pair<int, int>> entries;
  for_each_entry(d, is_dense, [&](int row, int column) { entries.emplace_back(row, column); });
  // The entries of each vector's covariance come first, and then the products of the two vectors.
  const auto entry_count = static_cast<int>(entries.size());
  const auto product = [&](int i) {
    if (const int coordinate = i - 2 * entry_count; coordinate >= 0) {
      return Product{centred(0, coordinate), centred(1, coordinate)};
    }
    const int vector = i < entry_count ? 0 : 1;
    const auto [row, column] = entries[i - vector * entry_count];
    return Product{centred(vector, row), centred(vector, column)};
  };
  const Eigen::ArrayXd sums = sum_each(ensemble, 2 * entry_count + d, product, bulk);

  const double* sum = sums.data();
  std::array<Spread, 2> now;
  for (const int vector : {0, 1}) {
    now[vector] = {means.segment(vector * d, d), Eigen::MatrixXd(d, is_dense ? d : 1)};
    Eigen::MatrixXd& covariance = now[vector].covariance;
    for_each_entry(d, is_dense, [&](int row, int column) {
      const double entry = *sum / count;
      ++sum;
      if (is_dense) {
        covariance(row, column) = entry;
        covariance(column, row) = entry;
      } else {
        covariance(row, 0) = entry;
      }
    });
  }
  return {count, std::move(now[0]), std::move(now[1]), Eigen::ArrayXd::Map(sum, d) / count};
}

}  // namespace

Eigen::ArrayXd Spread::variance() const {
  return covariance.cols() > 1 ? Eigen::ArrayXd(covariance.diagonal()) : Eigen::ArrayXd(covariance);
}

void PhaseSpace::add(Ensemble& ensemble) {
  const PhaseSnapshot now = snapshot_of_bulk(ensemble, is_dense_);
  if (!now.cross.allFinite()) {
    return;
  }
  if (count_ == 0) {
    positions_ = now.positions;
    gradients_ = now.gradients;
    cross_ = now.cross;
  } else {
    const double share = now.count / (count_ + now.count);
    cross_ += share * (now.cross - cross_) + share * (1 - share) *
                                                 (now.positions.mean - positions_.mean).array() *
                                                 (now.gradients.mean - gradients_.mean).array();
    merge(positions_, now.positions, share);
    merge(gradients_, now.gradients, share);
  }
  count_ += now.count;
}

double PhaseSpace::equipartition_loss() const {
  const Eigen::ArrayXd misses =
      (1 + cross_).square() + gradients_.mean.array().square() * positions_.variance();
  const Eigen::ArrayXd noise = 2 * positions_.variance() * gradients_.variance() / count_;
  return std::max(0.0, (misses - noise).mean());
}

void Spread::archive(Archive& archive) {
  archive("mean", mean);
  archive("covariance", covariance);
}

void PhaseSpace::archive(Archive& archive) {
  archive("is_dense", is_dense_);
  archive("count", count_);
  archive("positions", positions_);
  archive("gradients", gradients_);
  archive("cross", cross_);
}

Filter bulk_of(Ensemble& ensemble) {
  const std::vector<double> log_densities = sample_row(ensemble, kLogDensity);
  const double low = quantile(log_densities, 0.25);
  const double high = quantile(log_densities, 0.75);
  const double margin = log_density_band(ensemble) + kBulkMarginInRanges * (high - low);
  return {kLogDensity, low - margin, high + margin};
}

}  // namespace mchmc::detail
