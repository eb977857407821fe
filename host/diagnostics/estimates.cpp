#include "mchmc/host/diagnostics/estimates.hpp"

namespace mchmc::detail {
namespace {

/// A chain with fewer effective samples than this has an R-hat above 1.07.
constexpr double kEssOfMixedBatch = 8;

/// By how much the scatter of so many groups may exceed its expectation in any of `values` values:
/// a quantile of χ²/ν, after Wilson and Hilferty.
double scatter_allowance(int groups, Eigen::Index values) {
  const double variance = 2.0 / (9 * (groups - 1));
  return std::pow(1 - variance + rare_z_score(2 * values) * std::sqrt(variance), 3);
}

/// The smaller of each pair, or whichever is not NaN.
Eigen::ArrayXd smaller(const Eigen::ArrayXd& a, const Eigen::ArrayXd& b) {
  return a.binaryExpr(b, [](double x, double y) { return std::fmin(x, y); });
}

}  // namespace

Estimates::Estimates(const WeightedSums& total, const Eigen::ArrayXd& centre,
                     const Eigen::ArrayXd& kurtosis, const Scatter& batches, const Scatter& halves)
    : moments(total.moments(centre)), batch_count(batches.groups()) {
  const Eigen::ArrayXd variance_of_square = (kurtosis - 1) * moments.variance.square();
  const auto ess_from = [&](const Errors& errors) {
    return smaller(moments.variance / errors.of_mean, variance_of_square / errors.of_variance);
  };
  const Errors errors = batches.errors(total);
  mcse_mean = errors.of_mean.sqrt();
  mcse_sd = (moments.variance == 0)
                .select(mcse_mean, (errors.of_variance / (4 * moments.variance)).sqrt());
  ess_of_mean = moments.variance / errors.of_mean;
  ess = ess_from(errors);

  // R-hat² is the total variance over that within a group, of the values or of their squared
  // deviations. The share that lies between the groups is (groups − 1)/ESS.
  const Eigen::ArrayXd ess_of_halves = ess_from(halves.errors(total));
  rhat = (1 - (halves.groups() - 1) / ess_of_halves).unaryExpr([](double within) {
    return 1 / std::sqrt(at_least(within, 1e-6));
  });
  mixing_ = smaller(ess * scatter_allowance(batch_count, ess.size()),
                    ess_of_halves * scatter_allowance(halves.groups(), ess.size())) /
            batch_count;
}

double Estimates::least_ess_per_batch() const {
  const double slowest = largest(ess.inverse());
  return slowest > 0 ? 1 / (slowest * batch_count) : 0;
}

Eigen::ArrayXd Estimates::relative_errors() const {
  return mcse_mean.max(mcse_sd) / moments.variance.sqrt();
}

std::optional<Eigen::Index> Estimates::unmixed_value() const {
  Eigen::Index worst = 0;
  const double least = mixing_.isNaN().select(INFINITY, mixing_).minCoeff(&worst);
  if (least < kEssOfMixedBatch || mixing_.isNaN().all()) {
    return worst;
  }
  return std::nullopt;
}

double largest(const Eigen::ArrayXd& values) {
  return values.isNaN().select(0, values).maxCoeff();
}

double rare_z_score(Eigen::Index count) {
  return std::sqrt(2 * std::log(500.0 * static_cast<double>(count)));
}

}  // namespace mchmc::detail
