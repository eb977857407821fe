#pragma once

// Drawing generated values without a run.

#include <gmock/gmock.h>

#include <cmath>
#include <functional>

#include <mchmc/errors.hpp>
#include <mchmc/model.hpp>
#include "targets/kit/record.hpp"

namespace mchmc::testing {

/// It is given a parameter, which stands at 0.
using RandomFormula = std::function<Value(const Value&)>;

/// No figure in these tests may be further from the truth. Among their thousands, chance would
/// take one so far about once in a hundred seeds.
inline constexpr double kMostErrorsOfVariates = 4.5;

/// The formula's entries at each of so many steps.
inline std::vector<std::vector<double>> variates_of(const RandomFormula& formula, int steps = 1) {
  const detail::TargetDefinition target = detail::define_model(
      [&](Model& m) {
        const Value zero = m.scalar("zero");
        m += -square(zero);
        m.generate("value", formula(zero));
      },
      {});
  std::vector<std::vector<double>> variates;
  variates.reserve(steps);
  for (int step = 0; step < steps; ++step) {
    variates.push_back(target.generated.at(std::vector{0.0}, {.seed = 1, .step = step}));
  }
  return variates;
}

/// The argument is refused if it is a constant, and gives NaN in every entry if it is not.
inline void expect_outside_domain(const std::string& function, const RandomFormula& formula) {
  EXPECT_THAT([&] { variates_of([&](const Value& /*zero*/) { return formula(0); }); },
              ::testing::ThrowsMessage<InputError>(::testing::HasSubstr(function)));
  const std::vector<double> entries = variates_of(formula)[0];
  EXPECT_FALSE(entries.empty());
  EXPECT_THAT(entries, ::testing::Each(::testing::IsNan())) << function;
}

}  // namespace mchmc::testing
