#pragma once

#include <numbers>

#include "targets/definition.hpp"

namespace mchmc::detail {

/// Independent standard Cauchy variables. They have no moments, so it reports their surprisal
/// −ln p(xᵢ) = ln π(1 + xᵢ²).
struct Cauchy {
  using Density = Cauchy;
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

  template <class V, class Team>
  MCHMC_FN static V log_density(Point<V, Team> at, Vector<V> gradient) {
    using T = Scalar<V>;
    return -sum(at.team, at.data.dimension, [&](int i) {
      const V spread = T(1) + square(at.x[i]);
      gradient[i] = T(-2) * at.x[i] / spread;
      return log(spread);
    });
  }

  template <class V, class Team>
  MCHMC_FN static void report(Point<V, Team> at, Vector<V> values) {
    using T = Scalar<V>;
    constexpr T kPi = std::numbers::pi_v<T>;
    for_each(at.team, at.data.dimension,
             [&](int i) { values[i] = log(kPi + kPi * square(at.x[i])); });
  }
};

}  // namespace mchmc::detail
