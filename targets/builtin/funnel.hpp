#pragma once

#include "targets/definition.hpp"

namespace mchmc::detail {

/// Neal's funnel: the last coordinate θ ~ N(0, sd 3), and the others zᵢ ~ N(0, variance e^θ).
/// It reports zᵢ·e^(−θ/2) and θ/3, which are unit normals.
struct Funnel {
  using Density = Funnel;
  static constexpr TargetInfo kInfo = {.name = "funnel",
                                       .summary = "Neal's funnel, reported as unit normals",
                                       .default_dimension = 20};
  static constexpr double kThetaSd = 3;

  static TargetDefinition define(const TargetOptions& options) {
    TargetDefinition target;
    target.dimension = options.dimension;
    target.cost = Cost::of_one_pass(target.dimension);
    target.add_vector("standard_z", options.dimension - 1, TrueMoments::of_normal(0, 1));
    target.add_scalar("standard_theta", TrueMoments::of_normal(0, 1));
    target.reports_independent_normals = true;
    target.transformed = {"standard_z", "standard_theta"};
    return target;
  }

  static void unconstrain(const TargetDefinition& /*target*/, std::span<const double> values,
                          std::span<double> x) {
    set_if_given(values.back(), x.back(), [](double standard) { return kThetaSd * standard; });
    const double sd = std::exp(x.back() / 2);
    for (std::size_t i = 0; i + 1 < x.size(); ++i) {
      set_if_given(values[i], x[i], [&](double standard) { return sd * standard; });
    }
  }

  template <class V, class Team>
  MCHMC_FN static V log_density(Point<V, Team> at, Vector<V> gradient) {
    using T = Scalar<V>;
    constexpr T kThetaPrecision = 1 / (kThetaSd * kThetaSd);
    const int count = at.data.dimension - 1;
    const T half_count = T(0.5) * static_cast<T>(count);
    const V theta = at.x[count];
    const V precision = exp(-theta);
    const V half_squares = T(0.5) * sum(at.team, count, [&](int i) {
                             const V pull = precision * at.x[i];
                             gradient[i] = -pull;
                             return pull * at.x[i];
                           });
    once(at.team, [&] { gradient[count] = half_squares - half_count - kThetaPrecision * theta; });
    return -half_squares - theta * (half_count + T(0.5) * kThetaPrecision * theta);
  }

  template <class V, class Team>
  MCHMC_FN static void report(Point<V, Team> at, Vector<V> values) {
    using T = Scalar<V>;
    const int count = at.data.dimension - 1;
    const V theta = at.x[count];
    const V inverse_sd = exp(T(-0.5) * theta);
    for_each(at.team, count, [&](int i) { values[i] = at.x[i] * inverse_sd; });
    once(at.team, [&] { values[count] = theta * T(1 / kThetaSd); });
  }
};

}  // namespace mchmc::detail
