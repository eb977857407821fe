#pragma once

#include <mchmc/errors.hpp>
#include "targets/builtin/densities/stochastic_volatility.hpp"
#include "targets/definition.hpp"

namespace mchmc::detail {

struct StochasticVolatility {
  using Density = StochasticVolatilityDensity;
  static constexpr TargetInfo kInfo = {
      .name = "stochastic-volatility",
      .summary = "random-walk log volatility behind a column of returns",
      .data = DataKind::kTable};

  static TargetDefinition define(const TargetOptions& options) {
    const NumberTable& table = options.table;
    if (table.columns != 1) {
      throw InputError("stochastic-volatility needs one column of returns, but there are " +
                       std::to_string(table.columns));
    }
    TargetDefinition target;
    target.dimension = table.rows + 2;
    for (const double value : table.values) {
      target.reals.push_back(square(value));
    }
    target.cost = Cost::of_one_pass(target.dimension, table.rows);
    target.add_vector("log_volatility", table.rows);
    target.add_scalar("sigma");
    target.add_scalar("nu");
    target.transformed = {"sigma", "nu"};
    return target;
  }

  static void unconstrain(const TargetDefinition& target, std::span<const double> values,
                          std::span<double> x) {
    const int n = target.dimension - 2;
    copy_given_values(target, values, x.first(n));
    set_if_given(values[n], x[n],
                 [](double sigma) { return std::log(sigma / Density::kSigmaMean); });
    set_if_given(values[n + 1], x[n + 1],
                 [](double nu) { return std::log(nu / Density::kNuMean); });
  }
};

}  // namespace mchmc::detail
