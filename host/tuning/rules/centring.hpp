#pragma once

// Choosing each effect's centring. The gradient at a point, less the prior's part, is the slope of
// the likelihood in the effect. A line through those slopes gives the likelihood's peak y and its
// precision h, from which targets/compiler/centring/centring.hpp makes the coordinate. For a normal
// likelihood that is exact, however far the points are from equilibrium.

#include <Eigen/Core>
#include <optional>

#include "host/ensemble/centring_map.hpp"
#include "host/tuning/phase_points.hpp"

namespace mchmc::detail {

/// One effect θ = μ + σ·r, at some points.
struct EffectPoints {
  Eigen::ArrayXd location;   // μ
  Eigen::ArrayXd scale;      // σ
  Eigen::ArrayXd residual;   // r
  Eigen::ArrayXd narrowing;  // dr/dz, for the present coordinate z
  Eigen::ArrayXd gradient;   // of ln p, in z
  bool is_normal;
};

struct Likelihood {
  double precision = 0;  // h
  double peak = 0;       // y
};

/// Nothing, if the points cannot tell.
std::optional<Likelihood> fit_likelihood(const EffectPoints& points);

/// New settings for the map, from points in its present coordinates. Each coordinate keeps about
/// the scale that it has.
Eigen::ArrayXXd fit_centring(const CentringMap& map, const PointTable& points);

}  // namespace mchmc::detail
