#include "host/tuning/rules/approach.hpp"

#include <algorithm>

#include "host/ensemble/statistics.hpp"

namespace mchmc::detail {
namespace {

/// The starts are hopeless if these quantiles of their ln p are so many bands apart. Nearer starts
/// do better without the climb, which takes them past the mass to the peak.
constexpr double kLowStartQuantile = 0.1;
constexpr double kHighStartQuantile = 0.9;
constexpr double kBandsOfAHopelessStart = 200;

/// L is a multiple of the ensemble's radius, as in LAPS, and at least a few steps.
constexpr int kApproachLengthInRadii = 2;
constexpr int kLeastApproachStepsPerLength = 3;

/// The wanted Var ΔE/d is scale·D^exponent, for the equipartition loss D. Its floor, the usual one
/// of MCLMC, biases a variance by a few percent, which settling then removes.
constexpr double kEnergyVarianceAtUnitLoss = 0.01;
constexpr double kLossExponent = 0.75;
constexpr double kLeastEnergyVariance = 5e-4;
/// In the measured Var ΔE, no chain counts for more than this quantile of them.
constexpr double kEnergyErrorCapQuantile = 0.95;
/// The limits of the factor by which one round changes ε, as in LAPS.
constexpr double kLeastRoundFactor = 0.3;
constexpr double kLargestRoundFactor = 3;
/// Above these shares of failed steps, ε does not grow, and is cut by the limit. Fewer do not cut
/// it, since beside a wall some steps fail at any ε.
constexpr double kFailedShareToHold = 0.1;
constexpr double kFailedShareToCut = 0.75;

/// Chains that have arrived move by under tolerance + noise/√chains between two landmarks, in sds.
/// Chance alone gives √2 for the noise.
constexpr double kArrivalTolerance = 0.03;
constexpr double kArrivalNoise = 2.5;
/// They have not arrived while ε still grows by this factor in a round.
constexpr double kFactorOfGrowingStep = 1.5;
/// Few chains cannot tell a slow drift from noise. So all together must have gone so many times L,
/// which takes about a twentieth of a run to the default accuracy.
constexpr double kLengthsOfAllChains = 256;

}  // namespace

double hopeless_level(const std::vector<double>& starts, double band) {
  return quantile(starts, kLowStartQuantile) + kBandsOfAHopelessStart * band;
}

bool are_hopeless(const std::vector<double>& starts, double band) {
  return quantile(starts, kHighStartQuantile) > hopeless_level(starts, band);
}

double approach_energy_variance(double equipartition_loss) {
  return std::max(kLeastEnergyVariance,
                  kEnergyVarianceAtUnitLoss * std::pow(equipartition_loss, kLossExponent));
}

double approach_step_factor(std::vector<double> squares, double wanted_variance,
                            double failed_share) {
  if (failed_share > kFailedShareToCut) {
    return kLeastRoundFactor;
  }
  std::erase_if(squares, [](double value) { return std::isnan(value); });
  const double variance = capped_mean(squares, quantile(squares, kEnergyErrorCapQuantile));
  // The Var ΔE of a leapfrog step grows as ε⁶.
  const double factor = std::pow(wanted_variance / variance, 1.0 / 6);
  const double largest_factor = failed_share > kFailedShareToHold ? 1.0 : kLargestRoundFactor;
  if (std::isnan(factor)) {
    return largest_factor;
  }
  return std::clamp(factor, kLeastRoundFactor, largest_factor);
}

double approach_length(double radius, double step_size) {
  return std::max(kApproachLengthInRadii * radius, kLeastApproachStepsPerLength * step_size);
}

void Landmark::archive(Archive& archive) {
  archive("step", step);
  archive("mean", mean);
  archive("variance", variance);
}

bool has_arrived(const Landmark& then, const Landmark& now, const Passage& passage) {
  // The first landmark has no moments.
  if (then.mean.size() == 0 || passage.lengths * passage.chains < kLengthsOfAllChains) {
    return false;
  }
  const Eigen::ArrayXd variance = (now.variance + then.variance) / 2;
  const Eigen::ArrayXd changes = (now.mean - then.mean).square() / variance +
                                 ((now.variance - then.variance) / variance).square() / 2;
  const double change = std::sqrt(changes.isNaN().select(0, changes).mean() / 2);
  const double tolerance = kArrivalTolerance + kArrivalNoise / std::sqrt(passage.chains);
  return change < tolerance && passage.step_factor < kFactorOfGrowingStep;
}

}  // namespace mchmc::detail
