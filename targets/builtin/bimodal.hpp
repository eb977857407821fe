#pragma once

#include "targets/builtin/densities/bimodal.hpp"
#include "targets/definition.hpp"

namespace mchmc::detail {

struct Bimodal {
  using Density = BimodalDensity;
  static constexpr TargetInfo kInfo = {.name = "bimodal",
                                       .summary = "two unit normals 8 apart, weighted 0.8 and 0.2",
                                       .default_dimension = 50};

  static TargetDefinition define(const TargetOptions& options) {
    TargetDefinition target;
    target.dimension = options.dimension;
    target.cost = Cost::of_one_pass(target.dimension);
    target.add_vector("x", options.dimension, TrueMoments::of_normal(0, 1));
    const double shift_squared = square(Density::kSeparation);
    const double second = 1 + Density::kFarWeight * shift_squared;
    const double fourth = 3 + Density::kFarWeight * shift_squared * (shift_squared + 6);
    target.truth[0] = {second, fourth - square(second), Density::kFarWeight * Density::kSeparation};
    return target;
  }
};

}  // namespace mchmc::detail
