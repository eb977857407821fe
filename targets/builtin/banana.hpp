#pragma once

#include "targets/builtin/densities/banana.hpp"
#include "targets/definition.hpp"

namespace mchmc::detail {

struct Banana {
  using Density = BananaDensity;
  static constexpr TargetInfo kInfo = {.name = "banana",
                                       .summary = "a curved ridge in two dimensions"};

  static TargetDefinition define(const TargetOptions& /*options*/) {
    TargetDefinition target;
    target.dimension = 2;
    target.cost = Cost::of_one_pass(target.dimension);
    target.add_vector("x", 2, TrueMoments::of_normal(0, 100));
    // x₁ = 3(z² − 1) + n for unit normals z and n, so E x₁⁴ = 81·60 + 6·18 + 3.
    target.truth[1] = {19, 4971 - 19 * 19, 0};
    return target;
  }
};

}  // namespace mchmc::detail
