#pragma once

#include <mchmc/errors.hpp>
#include "targets/definition.hpp"

namespace mchmc::detail {

/// d/2 values xᵢ ~ N(1, 1), then d/2 values yᵢ ~ N(xᵢ², variance 0.1).
struct Rosenbrock {
  using Density = Rosenbrock;
  static constexpr TargetInfo kInfo = {.name = "rosenbrock",
                                       .summary = "independent pairs, each on a narrow parabola",
                                       .default_dimension = 36};
  static constexpr double kRidgeVariance = 0.1;

  static TargetDefinition define(const TargetOptions& options) {
    if (options.dimension % 2 != 0) {
      throw InputError("rosenbrock is made of pairs, so Job::dim must be even, not " +
                       std::to_string(options.dimension));
    }
    TargetDefinition target;
    target.dimension = options.dimension;
    target.cost = Cost::of_one_pass(target.dimension);
    target.add_vector("x", options.dimension / 2, TrueMoments::of_normal(1, 1));
    // From E x² = 2, E x⁴ = 10 and E x⁸ = 764.
    const double second = 10 + kRidgeVariance;
    const double fourth = 764 + 6 * 10 * kRidgeVariance + 3 * square(kRidgeVariance);
    target.add_vector("y", options.dimension / 2, TrueMoments{second, fourth - square(second), 2});
    return target;
  }

  template <class V, class Team>
  MCHMC_FN static V log_density(Point<V, Team> at, Vector<V> gradient) {
    using T = Scalar<V>;
    const int pairs = at.data.dimension / 2;
    return T(-0.5) * sum(at.team, pairs, [&](int i) {
             const V x = at.x[i];
             const V below_ridge = square(x) - at.x[pairs + i];
             const V pull = below_ridge * T(1 / kRidgeVariance);
             gradient[i] = T(1) - x - T(2) * x * pull;
             gradient[pairs + i] = pull;
             return square(x - T(1)) + below_ridge * pull;
           });
  }
};

}  // namespace mchmc::detail
