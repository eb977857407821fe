#pragma once

#include "targets/builtin/densities/normal.hpp"
#include "targets/definition.hpp"

namespace mchmc::detail {

struct Gaussian {
  using Density = Normal;
  static constexpr TargetInfo kInfo = {
      .name = "gaussian",
      .summary = "unit normal, or a JSON file's mean with sd or covariance",
      .default_dimension = 100,
      .data = DataKind::kOptionalArrays};
  static TargetDefinition define(const TargetOptions& options);
};

struct IcgEsh {
  using Density = Normal;
  static constexpr TargetInfo kInfo = {
      .name = "icg-esh",
      .summary = "independent normals, variances evenly spaced from 0.01 to 1",
      .default_dimension = 50};
  static TargetDefinition define(const TargetOptions& options);
};

struct Icg {
  using Density = RotatedNormal;
  static constexpr TargetInfo kInfo = {
      .name = "icg",
      .summary = "randomly rotated normal with condition number --kappa (100)",
      .default_dimension = 100,
      .default_kappa = 100};

  static TargetDefinition define(const TargetOptions& options);
  static void unconstrain(const TargetDefinition& target, std::span<const double> values,
                          std::span<double> x);
};

}  // namespace mchmc::detail
