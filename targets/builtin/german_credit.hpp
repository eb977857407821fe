#pragma once

#include "targets/builtin/densities/german_credit.hpp"
#include "targets/definition.hpp"

namespace mchmc::detail {

struct GermanCredit {
  using Density = GermanCreditDensity;
  static constexpr TargetInfo kInfo = {
      .name = "german-credit",
      .summary = "sparse logistic regression on a table whose last column is the label",
      .data = DataKind::kTable};

  static TargetDefinition define(const TargetOptions& options);

  static void unconstrain(const TargetDefinition& /*target*/, std::span<const double> values,
                          std::span<double> x) {
    const std::size_t scales = x.size() / 2 + 1;
    for (std::size_t i = 0; i < x.size(); ++i) {
      set_if_given(values[i], x[i],
                   [&](double value) { return i < scales ? std::log(value) : value; });
    }
  }
};

}  // namespace mchmc::detail
