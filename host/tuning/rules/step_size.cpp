#include "host/tuning/rules/step_size.hpp"

#include <algorithm>

#include "host/tuning/tuning.hpp"

namespace mchmc::detail {
namespace {

/// The benchmark's gradients are level from here to 0.25, and shorter steps diverge less.
constexpr double kWantedRejections = 0.15;
/// So many imagined moves with the wanted rejections steady the estimate from a short leg.
constexpr double kPriorMoves = 4;
/// Rejections go as ε^order and Var ΔE as ε^(2·order), each with this added to the exponent, since
/// errors grow more steeply near instability.
constexpr int kExtraRejectionExponent = 2;
constexpr int kExtraVarianceExponent = 3;
/// Above this share of failed moves, ε is cut as far as one leg may.
constexpr double kMostFailedAdjusted = 0.9;
constexpr double kMostFailedUnadjusted = 0.25;
/// The limits of the factor by which one leg changes ε.
constexpr double kLeastLegFactor = 0.6;
constexpr double kLargestLegFactor = 1.5;
/// Divergences are pooled as if they grew as this power of ε, like Var ΔE.
constexpr double kDivergenceExponent = 6;
/// A count of divergences that has faded to this is forgotten.
constexpr double kForgottenDivergences = 0.1;

}  // namespace

double factor_for_rejections(const Tallies& leg, int order) {
  if (leg.share_of(kFailedMoves) > kMostFailedAdjusted) {
    return kLeastLegFactor;
  }
  const double rejections = leg[kSoundMoves] - leg[kAcceptance] + kPriorMoves * kWantedRejections;
  const double wanted = kWantedRejections * (leg[kSoundMoves] + kPriorMoves);
  return std::clamp(std::pow(wanted / rejections, 1.0 / (order + kExtraRejectionExponent)),
                    kLeastLegFactor, kLargestLegFactor);
}

double factor_for_energy_variance(const Tallies& leg, int order, double wanted) {
  if (leg.share_of(kFailedMoves) > kMostFailedUnadjusted) {
    return kLeastLegFactor;
  }
  const double exponent = 1.0 / (2 * order + kExtraVarianceExponent);
  return std::clamp(std::pow(wanted / leg.energy_error_variance(), exponent), kLeastLegFactor,
                    kLargestLegFactor);
}

void DivergenceRecord::add(const Tallies& leg) {
  divergences += leg[kDivergentMoves];
  exposure += leg[kSoundMoves];
}

void DivergenceRecord::note_step_change(double factor) {
  exposure /= std::pow(factor, kDivergenceExponent);
}

void DivergenceRecord::fade(double share) {
  divergences *= share;
  exposure *= share;
}

bool DivergenceRecord::has_any() const {
  return divergences > kForgottenDivergences;
}

double DivergenceRecord::largest_factor(double accuracy) const {
  if (divergences == 0) {
    return HUGE_VAL;
  }
  const double allowed = tolerated_divergence(accuracy) * exposure;
  return std::max(std::pow(allowed / divergences, 1 / kDivergenceExponent), kLeastLegFactor);
}

void DivergenceRecord::archive(Archive& archive) {
  archive("divergences", divergences);
  archive("exposure", exposure);
}

bool can_show_divergences(double moves, double accuracy) {
  return moves * tolerated_divergence(accuracy) >= 1;
}

}  // namespace mchmc::detail
