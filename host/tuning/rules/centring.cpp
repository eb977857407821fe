#include "host/tuning/rules/centring.hpp"

namespace mchmc::detail {
namespace {

/// A prior with longer tails than a normal's is taken for Student's, with so many degrees.
constexpr double kDegreesOfLongTails = 4;
/// A likelihood with less than this share of the prior's precision counts as none.
constexpr double kLeastShareOfPrecision = 1e-4;
/// These keep the squares of the settings within float.
constexpr double kSmallestSetting = 1e-18;
constexpr double kLargestSetting = 1e18;

/// The derivative of −ln prior in r.
Eigen::ArrayXd pull_of_prior(const EffectPoints& points) {
  const Eigen::ArrayXd& r = points.residual;
  if (points.is_normal) {
    return r;
  }
  return (kDegreesOfLongTails + 1) * r / (kDegreesOfLongTails + r.square());
}

}  // namespace

// In the units of z, the likelihood's slope is width·h·(y − θ). The part that is in proportion to
// the width gives y, and the rest h.
std::optional<Likelihood> fit_likelihood(const EffectPoints& points) {
  const Eigen::ArrayXd width = points.scale * points.narrowing;
  const Eigen::ArrayXd effect = points.location + points.scale * points.residual;
  const Eigen::ArrayXd slope = points.gradient + pull_of_prior(points) * points.narrowing;
  const auto share_of_width = [&](const Eigen::ArrayXd& values) {
    return (values * width).sum() / width.square().sum();
  };
  const auto beyond_width = [&](const Eigen::ArrayXd& values) -> Eigen::ArrayXd {
    return values - share_of_width(values) * width;
  };
  // This is the geometric mean of the regressions of the one on the other, and is never negative.
  const double precision =
      std::sqrt(beyond_width(slope).square().sum() / beyond_width(width * effect).square().sum());
  const double peak = share_of_width(width * effect) + share_of_width(slope) / precision;
  if (precision * points.scale.square().mean() < kLeastShareOfPrecision) {
    return Likelihood{};
  }
  if (!std::isfinite(precision) || !std::isfinite(peak)) {
    return std::nullopt;
  }
  return Likelihood{precision, peak};
}

Eigen::ArrayXXd fit_centring(const CentringMap& map, const PointTable& points) {
  const Eigen::ArrayXXd written = map.to_written(points.positions);
  const auto frames = map.frames(written);
  Eigen::ArrayXXd settings = map.settings();
  for (int i = 0; i < settings.rows(); ++i) {
    const CentredEffect& effect = map.effects()[i];
    const auto part = [&](FramePart which) -> Eigen::ArrayXd { return frames[which].row(i); };
    Eigen::ArrayXd offset = written.row(effect.coordinate);
    if (!effect.is_standardised) {
      offset -= part(kPriorLocation);
    }
    const EffectPoints of_effect = {.location = part(kPriorLocation),
                                    .scale = part(kPriorScale),
                                    .residual = offset / part(kPriorUnit),
                                    .narrowing = part(kFrameWidth) / part(kPriorUnit),
                                    .gradient = points.gradients.row(effect.coordinate),
                                    .is_normal = effect.is_normal};
    const std::optional<Likelihood> likelihood = fit_likelihood(of_effect);
    if (!likelihood) {
      continue;
    }
    // P = p + κ²σ² stays as it is at the median σ.
    const Eigen::ArrayXd variances = of_effect.scale.square();
    const double variance = quantile(variances, 0.5);
    const double total = settings(i, kPriorWeight) + square(settings(i, kDataWeight)) * variance;
    const double prior_weight = total / (1 + likelihood->precision * variance);
    const double data_weight = std::sqrt(likelihood->precision * prior_weight);
    if (total > square(kSmallestSetting) && total < square(kLargestSetting) &&
        data_weight < kLargestSetting && abs(likelihood->peak) < kLargestSetting) {
      settings.row(i) << prior_weight, data_weight, likelihood->peak;
    }
  }
  return settings;
}

}  // namespace mchmc::detail
