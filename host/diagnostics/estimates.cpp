#include "host/diagnostics/estimates.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

namespace mchmc::detail {
namespace {

/// A chain with fewer effective samples than this has an R-hat above 1.07.
constexpr double kEssOfMixedBatch = 8;

/// By how much it may do so in any of `values` values.
double scatter_allowance(int groups, Eigen::Index values) {
  return scatter_factor(groups, rare_z_score(2 * values));
}

/// Neighbouring batches with this many effective samples leave a standard error 2% too small.
constexpr double kEssOfIndependentBatches = 10;

/// A value that is computed in a few operations errs by up to so many of its last bits.
constexpr double kBitsOfRounding = 2;

/// R-hat² is the total variance over that within a group, of the values or of their squared
/// deviations. The share that lies between the groups is (groups − 1)/ESS.
double rhat_at(double ess, int groups) {
  constexpr double kLeastShareWithin = 1e-6;
  return 1 / std::sqrt(at_least(1 - (groups - 1) / ess, kLeastShareWithin));
}

/// The smaller of each pair, or whichever is not NaN.
Eigen::ArrayXd smaller(const Eigen::ArrayXd& a, const Eigen::ArrayXd& b) {
  return a.binaryExpr(b, [](double x, double y) { return std::fmin(x, y); });
}

}  // namespace

Estimates::Estimates(const WeightedSums& total, const Eigen::ArrayXd& centre,
                     Eigen::ArrayXd its_kurtosis, const Scatter& batches, const Scatter& halves)
    : moments(total.moments(centre)),
      kurtosis(std::move(its_kurtosis)),
      batch_count(batches.groups()),
      is_constant_(moments.variance == 0) {
  const Errors errors = batches.errors(total);
  mcse_mean = errors.of_mean.sqrt();
  mcse_sd = errors.mcse_sd(moments.variance);
  ess_of_mean = moments.variance / errors.of_mean;
  ess = ess_from(errors);

  const Eigen::ArrayXd ess_of_halves = ess_from(halves.errors(total));
  rhat = ess_of_halves.unaryExpr([&](double each) { return rhat_at(each, halves.groups()); });
  mixing_ = smaller(ess * scatter_allowance(batch_count, ess.size()),
                    ess_of_halves * scatter_allowance(halves.groups(), ess.size())) /
            batch_count;
}

Eigen::ArrayXd Estimates::ess_from(const Errors& errors) const {
  const Eigen::ArrayXd variance_of_square = (kurtosis - 1) * moments.variance.square();
  return smaller(moments.variance / errors.of_mean, variance_of_square / errors.of_variance);
}

void Estimates::refine(const WeightedSums& total, const Scatter& shorter) {
  const Errors errors = shorter.errors(total);
  const Eigen::ArrayXd finer = ess_from(errors);
  const auto is_usable = (finer >= kEssOfIndependentBatches * shorter.groups() &&
                          finer <= ess * scatter_allowance(batch_count, ess.size()))
                             .eval();
  mcse_mean = is_usable.select(errors.of_mean.sqrt(), mcse_mean);
  mcse_sd = is_usable.select(errors.mcse_sd(moments.variance), mcse_sd);
  ess_of_mean = is_usable.select(moments.variance / errors.of_mean, ess_of_mean);
  ess = is_usable.select(finer, ess);
}

void Estimates::judge_by(Eigen::Index i, double its_ess) {
  ess[i] = its_ess;
  ess_of_mean[i] = its_ess;
  rhat[i] = rhat_at(its_ess, batch_count);
  mixing_[i] = its_ess * scatter_allowance(batch_count, ess.size()) / batch_count;
}

void Estimates::pass_over_rounding(double epsilon) {
  is_constant_ = moments.variance.sqrt() <= kBitsOfRounding * epsilon * moments.mean.abs();
  for (Eigen::Index i = 0; i < ess.size(); ++i) {
    if (is_constant_[i]) {
      judge_by(i, NAN);
    }
  }
}

double Estimates::least_ess_per_batch() const {
  const double slowest = largest(ess.inverse());
  return slowest > 0 ? 1 / (slowest * batch_count) : 0;
}

Eigen::ArrayXd Estimates::relative_errors() const {
  return is_constant_.select(NAN, mcse_mean.max(mcse_sd) / moments.variance.sqrt());
}

std::optional<Eigen::Index> Estimates::unmixed_value() const {
  Eigen::Index worst = 0;
  const double least = mixing_.isNaN().select(INFINITY, mixing_).minCoeff(&worst);
  if (least < kEssOfMixedBatch || mixing_.isNaN().all()) {
    return worst;
  }
  return std::nullopt;
}

// A quantile of χ²/ν, after Wilson and Hilferty.
double scatter_factor(int groups, double z_score) {
  const double variance = 2.0 / (9 * (groups - 1));
  return std::pow(1 - variance + z_score * std::sqrt(variance), 3);
}

double largest(const Eigen::ArrayXd& values) {
  return values.isNaN().select(0, values).maxCoeff();
}

std::vector<int> places_of_largest(const Eigen::ArrayXd& values) {
  constexpr std::ptrdiff_t kFew = 3;
  constexpr double kLeastShareOfLargest = 0.25;
  std::vector<int> places(values.size());
  std::iota(places.begin(), places.end(), 0);
  const double least = kLeastShareOfLargest * largest(values);
  std::erase_if(places, [&](int place) { return !(values[place] >= least); });
  const auto end = places.begin() + std::min(kFew, std::ssize(places));
  std::partial_sort(places.begin(), end, places.end(),
                    [&](int a, int b) { return values[a] > values[b]; });
  return {places.begin(), end};
}

double rare_z_score(Eigen::Index count) {
  // This is the z at which count·exp(−z²/2), a bound on the chance, is one in so many.
  constexpr double kRarity = 500;
  return std::sqrt(2 * std::log(kRarity * static_cast<double>(count)));
}

}  // namespace mchmc::detail
