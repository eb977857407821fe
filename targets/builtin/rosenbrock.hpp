#pragma once

#include <mchmc/errors.hpp>
#include "targets/builtin/densities/rosenbrock.hpp"
#include "targets/definition.hpp"

namespace mchmc::detail {

struct Rosenbrock {
  using Density = RosenbrockDensity;
  static constexpr TargetInfo kInfo = {.name = "rosenbrock",
                                       .summary = "independent pairs, each on a narrow parabola",
                                       .default_dimension = 36};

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
    const double second = 10 + Density::kRidgeVariance;
    const double fourth =
        764 + 6 * 10 * Density::kRidgeVariance + 3 * square(Density::kRidgeVariance);
    target.add_vector("y", options.dimension / 2, TrueMoments{second, fourth - square(second), 2});
    return target;
  }
};

}  // namespace mchmc::detail
