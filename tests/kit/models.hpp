#pragma once

// Evaluating models of the kit at chosen points.

#include <gtest/gtest.h>

#include <mchmc/model.hpp>
#include "host/job/load_model.hpp"
#include "targets/kit/record.hpp"
#include "tests/support/ensembles.hpp"

namespace mchmc::testing {

using ModelFunction = std::function<void(Model&)>;

inline detail::Target traced(const ModelFunction& model,
                             const std::optional<detail::NamedArrays>& data = {},
                             const detail::CompilerOptions& options = {}) {
  return detail::kit_target(detail::define_model(model, data, HUGE_VAL, options));
}

struct Evaluation {
  double log_density;
  std::vector<double> gradient;
  std::vector<double> reported;
};

inline Evaluation evaluated(const detail::Target& target, const std::vector<double>& x,
                            const detail::Hardware& hardware = {
                                .precision = detail::Precision::kDouble}) {
  detail::Ensemble ensemble(target, {.hardware = hardware});
  // Any hidden coordinate stays at 0.
  ensemble.backend().write({ensemble.layout().position.first, static_cast<int>(x.size())}, x);
  ensemble.evaluate();
  return {ensemble.read({detail::kLogDensity, 1}, 1)[0],
          ensemble.read({ensemble.layout().gradient.first, static_cast<int>(x.size())}, 1),
          ensemble.read(ensemble.report({}), 1)};
}

/// Central differences, with steps in proportion to the coordinates.
inline void expect_gradient_matches_differences(const detail::Target& target,
                                                const std::vector<double>& x) {
  const Evaluation at_x = evaluated(target, x);
  for (std::size_t i = 0; i < x.size(); ++i) {
    const double step = x[i] == 0 ? 1e-6 : 1e-6 * std::abs(x[i]);
    std::vector<double> ahead = x;
    std::vector<double> behind = x;
    ahead[i] += step;
    behind[i] -= step;
    const double difference =
        (evaluated(target, ahead).log_density - evaluated(target, behind).log_density) / (2 * step);
    const double rounding = 1e-14 * (std::abs(at_x.log_density) + 1) / step;
    EXPECT_NEAR(at_x.gradient[i], difference, 1e-6 * std::abs(difference) + rounding)
        << "coordinate " << i;
  }
}

}  // namespace mchmc::testing
