#pragma once

// Densities of the kinds that break samplers. They run on the CPU's baseline instruction set.

#include <filesystem>

#include "host/ensemble/ensemble.hpp"

namespace mchmc::testing {

/// Two Gamma(3, 1) coordinates, with no declared bound: NaN below 0.
detail::Target unbounded_gammas();

/// A unit normal that is NaN wherever x₀ is outside (low, high).
detail::Target walled_normal(int dimension, double low, double high);

/// Unit normals at x₀ = 6 and −6, with weights 0.8 and 0.2.
detail::Target distant_modes(int dimension);

/// Two logits, each with 4e6 successes in 1e7 trials. It reports the probabilities.
detail::Target sharp_logits();

/// A unit normal whose ln p has `added` added, and then `removed` taken away.
detail::Target offset_normal(int dimension, double added, double removed);

/// Student's t in two dimensions with 1.5 degrees of freedom: a mean, but no variance.
detail::Target infinite_variance();

/// y ~ N(intercept + slope·x, σ), with coordinates and reported values in that order; σ's
/// coordinate is its logarithm. A prior's scale may be infinite. σ's is a Cauchy, and the others
/// are normal.
struct Regression {
  std::vector<double> x;
  std::vector<double> y;
  double intercept_mean = 0;
  double intercept_sd = INFINITY;
  double slope_mean = 0;
  double slope_sd = INFINITY;
  double sigma_scale = INFINITY;
};

detail::Target regression(const Regression& model);

/// Makes every evaluation of a tile in this precision call `hook` with the ln p of the tile's first
/// chain, which it may change. Only one hook can be in use, and the run must have one thread.
detail::Target with_hook(detail::Target target, detail::Precision precision,
                         std::function<void(double& log_density)> hook);

}  // namespace mchmc::testing
