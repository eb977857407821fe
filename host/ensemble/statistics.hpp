#pragma once

// What the ensemble looks like now, from reductions that the back end makes.

#include <Eigen/Core>
#include <vector>

#include <mchmc/errors.hpp>
#include "host/ensemble/ensemble.hpp"

namespace mchmc::detail {

/// Order statistics come from at most this many chains, so that their cost does not grow with the
/// ensemble. The chains are exchangeable, and the first ones serve as well as any.
inline constexpr int kSampledChains = 256;

int count_chains(Ensemble& ensemble, const Filter& filter);

/// Σ over the filter's chains of product(i), for each i in [0, count).
template <class MakeProduct>
Eigen::ArrayXd sum_each(Ensemble& ensemble, int count, MakeProduct product,
                        const Filter& filter = {}) {
  // A product takes four times the memory of its sum, so very many are asked for in parts.
  constexpr int kProductsAtOnce = 1 << 17;
  Eigen::ArrayXd sums(count);
  std::vector<Product> products;
  for (int first = 0; first < count; first += kProductsAtOnce) {
    const int size = std::min(kProductsAtOnce, count - first);
    products.resize(size);
    for (int i = 0; i < size; ++i) {
      products[i] = product(first + i);
    }
    sums.segment(first, size) =
        Eigen::ArrayXd::Map(ensemble.backend().sum(products, filter).data(), size);
  }
  return sums;
}

Eigen::ArrayXd sum_rows(Ensemble& ensemble, Rows rows, const Filter& filter = {});
Eigen::ArrayXd sum_listed_rows(Ensemble& ensemble, const std::vector<int>& rows,
                               const Filter& filter = {});

/// These rows of the first `count` chains, a chain a column.
Eigen::ArrayXXd read_columns(Ensemble& ensemble, Rows rows, int count);

/// These rows of so many chains from the first, a chain a column.
Eigen::ArrayXXd read_listed_rows(Ensemble& ensemble, const std::vector<int>& rows, int count,
                                 int first_chain = 0);

/// How many columns of this length to read at once, or rows of it, so that a field is never copied
/// whole.
inline int lines_at_once(int length) {
  constexpr int kNumbersAtOnce = 1 << 19;
  return std::max(1, kNumbersAtOnce / std::max(length, 1));
}

/// One row of the sampled chains.
std::vector<double> sample_row(Ensemble& ensemble, int row);

/// The value that a share of the finite `values` lies below, or NaN if none is finite.
double quantile(std::vector<double> values, double share);
double quantile(const Eigen::ArrayXd& values, double share);

/// The mean, with no value counted for more than the cap. NaN counts as the cap.
double capped_mean(const std::vector<double>& values, double cap);

double median_log_density(Ensemble& ensemble);

/// A band: how far ln p may differ between chains in one mode. For a normal target it lies some
/// d/2 ± 3·√(d/2) below the peak, and this leaves room to spare.
inline double log_density_band(const Ensemble& ensemble) {
  constexpr int kLeastBand = 10;
  constexpr double kBandPerDimension = 3;
  return kLeastBand + kBandPerDimension * ensemble.dimension();
}

/// Each sampled chain's tallies, a chain a column, under the rows' own numbers.
Eigen::ArrayXXd sample_tallies(Ensemble& ensemble);

/// The mean and variance of some rows, pooled over chains and over the calls of add().
class PooledSpread {
 public:
  explicit PooledSpread(Rows rows) : rows_(rows) {}

  void add(Ensemble& ensemble, const Filter& filter = {});

  double count() const { return count_; }
  Eigen::ArrayXd mean() const { return shift_ + first_ / count_; }
  Eigen::ArrayXd variance() const { return (second_ / count_ - (first_ / count_).square()).max(0); }

  void archive(Archive& archive);

 private:
  Rows rows_;
  double count_ = 0;
  Eigen::ArrayXd shift_;  // the first snapshot's mean: sums about it do not cancel
  Eigen::ArrayXd first_;
  Eigen::ArrayXd second_;
};

/// What the moves and their steps did, in all chains together.
struct Tallies {
  Eigen::Array<double, kTallyRows.count, 1> sums = decltype(sums)::Zero();

  double operator[](ScalarRow row) const { return sums[row - kTallyRows.first]; }

  double moves() const { return (*this)[kSoundMoves] + (*this)[kFailedMoves]; }
  double share_of(ScalarRow row) const { return (*this)[row] / moves(); }

  /// Var ΔE of one step.
  double energy_error_variance() const {
    const double steps = (*this)[kSoundSteps];
    return (*this)[kEnergyErrorSquares] / steps - square((*this)[kEnergyError] / steps);
  }

  void archive(Archive& archive) { archive("sums", sums); }
};

/// Every move of every chain failed. Whoever knows the job adds what to try.
class NoSoundMove : public RunError {
 public:
  NoSoundMove()
      : RunError("every move of every chain met a density or gradient that was not finite") {}
};

/// Throws NoSoundMove if there were moves, and all of them failed.
void require_a_sound_move(const Tallies& tallies);

/// The tallies since they were last taken.
Tallies peek_at_tallies(Ensemble& ensemble);

/// The same, and clears them.
Tallies take_tallies(Ensemble& ensemble);

}  // namespace mchmc::detail
