#pragma once

#include "targets/builtin/densities/funnel.hpp"
#include "targets/definition.hpp"

namespace mchmc::detail {

struct Funnel {
  using Density = FunnelDensity;
  static constexpr TargetInfo kInfo = {.name = "funnel",
                                       .summary = "Neal's funnel, reported as unit normals",
                                       .default_dimension = 20};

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
    set_if_given(values.back(), x.back(),
                 [](double standard) { return Density::kThetaSd * standard; });
    const double sd = std::exp(x.back() / 2);
    for (std::size_t i = 0; i + 1 < x.size(); ++i) {
      set_if_given(values[i], x[i], [&](double standard) { return sd * standard; });
    }
  }
};

}  // namespace mchmc::detail
