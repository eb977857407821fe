#pragma once

#include <numbers>

#include "targets/builtin/densities/cauchy.hpp"
#include "targets/definition.hpp"

namespace mchmc::detail {

struct Cauchy {
  using Density = CauchyDensity;
  static constexpr TargetInfo kInfo = {.name = "cauchy",
                                       .summary = "independent Cauchy variables, reported as -ln p",
                                       .default_dimension = 1000};

  static TargetDefinition define(const TargetOptions& options) {
    // The surprisal's cumulants past the first are (n − 1)!·(2ⁿ − 2)·ζ(n).
    const double pi_squared = square(std::numbers::pi);
    const double mean = std::log(4 * std::numbers::pi);
    const double third = 12 * 1.2020569031595943;
    const double fourth = 14 * square(pi_squared) / 15;
    TrueMoments moments = TrueMoments::of_normal(mean, pi_squared / 3);
    moments.variance_of_square += 4 * mean * third + fourth;

    TargetDefinition target;
    target.dimension = options.dimension;
    target.cost = Cost::of_one_pass(target.dimension);
    target.add_vector("surprisal", options.dimension, moments);
    target.is_judged_by_means = true;
    target.transformed = {"surprisal"};
    return target;
  }

  /// The surprisal does not tell the sign, so the coordinate is positive.
  static void unconstrain(const TargetDefinition& /*target*/, std::span<const double> values,
                          std::span<double> x) {
    for (std::size_t i = 0; i < x.size(); ++i) {
      set_if_given(values[i], x[i], [](double surprisal) {
        return std::sqrt(std::exp(surprisal) / std::numbers::pi - 1);
      });
    }
  }
};

}  // namespace mchmc::detail
