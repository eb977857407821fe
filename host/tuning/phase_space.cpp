#include "host/tuning/phase_space.hpp"

#include "host/ensemble/statistics.hpp"

namespace mchmc::detail {
namespace {

using Spread = PhaseSpace::Spread;

/// The lower triangle column by column, or the diagonal.
template <class Visit>
void for_each_entry(int dimension, bool is_dense, Visit visit) {
  for (int column = 0; column < dimension; ++column) {
    for (int row = column; row < (is_dense ? dimension : column + 1); ++row) {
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

}  // namespace

Eigen::ArrayXd Spread::variance() const {
  return covariance.cols() > 1 ? Eigen::ArrayXd(covariance.diagonal()) : Eigen::ArrayXd(covariance);
}

void PhaseSpace::add(Ensemble& ensemble) {
  const Filter bulk = bulk_of(ensemble);
  const int d = ensemble.dimension();
  const std::array rows = {ensemble.layout().position, ensemble.layout().gradient};
  const auto row_alone = [&](int i) {
    return i < 2 * d ? Product{{rows[i / d][i % d]}} : Product{};
  };
  const Eigen::ArrayXd totals = sum_each(ensemble, 2 * d + 1, row_alone, bulk);
  const double count = totals[2 * d];
  const Eigen::ArrayXd means = totals / count;

  const auto centred = [&](int vector, int i) {
    return Factor{rows[vector][i], means[vector * d + i]};
  };
  std::vector<Product> products;
  for (const int vector : {0, 1}) {
    for_each_entry(d, is_dense_, [&](int row, int column) {
      products.push_back({centred(vector, row), centred(vector, column)});
    });
  }
  for (int i = 0; i < d; ++i) {
    products.push_back({centred(0, i), centred(1, i)});
  }
  const std::vector<double> sums = ensemble.backend().sum(products, bulk);

  const double* sum = sums.data();
  std::array<Spread, 2> now;
  for (const int vector : {0, 1}) {
    now[vector] = {means.segment(vector * d, d), Eigen::MatrixXd(d, is_dense_ ? d : 1)};
    Eigen::MatrixXd& covariance = now[vector].covariance;
    for_each_entry(d, is_dense_, [&](int row, int column) {
      covariance(row, is_dense_ ? column : 0) = covariance(column, is_dense_ ? row : 0) =
          *sum++ / count;
    });
  }
  const Eigen::ArrayXd cross = Eigen::ArrayXd::Map(sum, d) / count;
  if (!cross.allFinite()) {
    return;
  }

  if (count_ == 0) {
    positions_ = now[0];
    gradients_ = now[1];
    cross_ = cross;
  } else {
    const double share = count / (count_ + count);
    cross_ += share * (cross - cross_) + share * (1 - share) *
                                             (now[0].mean - positions_.mean).array() *
                                             (now[1].mean - gradients_.mean).array();
    merge(positions_, now[0], share);
    merge(gradients_, now[1], share);
  }
  count_ += count;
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
  const double margin = log_density_band(ensemble) + 3 * (high - low);
  return {kLogDensity, low - margin, high + margin};
}

}  // namespace mchmc::detail
