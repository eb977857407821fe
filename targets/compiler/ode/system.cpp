#include "targets/compiler/ode/system.hpp"

#include <algorithm>
#include <cmath>

#include "targets/compiler/ode/formula.hpp"
#include "targets/compiler/ode/step_control.hpp"
#include "targets/shapes.hpp"

namespace mchmc::detail {
namespace {

/// A larger one would cost an explicit solver too much memory, and time to compile.
constexpr double kLargestJacobianInReserve = 2000;

/// The states, and their derivatives in each given number. A later first time is as if the states
/// had begun one step further back.
Loop start_formula(const OdeSystem& system, const std::vector<int>& columns) {
  FormulaBuilder builder;
  const std::vector<int> states = builder.include(system.first_state);
  std::vector<int> entries = states;
  for (const int given : columns) {
    if (given == kFirstTime) {
      for (const int slope : builder.include(system.slope, states)) {
        entries.push_back(builder.negated(slope));
      }
    } else {
      std::ranges::copy(derivatives_in(builder, builder.input(OdeArray::kGiven, given), states),
                        std::back_inserter(entries));
    }
  }
  return builder.formula_of(entries);
}

/// f, and then ∂f/∂y·s + ∂f/∂θ for each column.
Loop slope_formula(const OdeSystem& system, const std::vector<int>& columns) {
  FormulaBuilder builder;
  const std::vector<int> slopes = builder.include(system.slope);
  std::vector<std::vector<int>> in_states;
  in_states.reserve(system.states);
  for (int j = 0; j < system.states; ++j) {
    in_states.push_back(derivatives_in(builder, builder.input(OdeArray::kPoint, j), slopes));
  }
  std::vector<int> entries = slopes;
  for (const int given : columns) {
    std::vector<int> column =
        derivatives_in(builder, builder.input(OdeArray::kGiven, given), slopes);
    for (int j = 0; j < system.states; ++j) {
      const int sensitivity = builder.input(OdeArray::kPoint, static_cast<int>(entries.size()) + j);
      for (int i = 0; i < system.states; ++i) {
        column[i] = builder.plus(column[i], builder.times(in_states[j][i], sensitivity));
      }
    }
    std::ranges::copy(column, std::back_inserter(entries));
  }
  return builder.formula_of(entries);
}

Loop jacobian_formula(const Loop& slope, int states) {
  FormulaBuilder builder;
  const std::vector<int> slopes = builder.include(slope);
  std::vector<int> entries(size_of({static_cast<int>(slopes.size()), states + 1}));
  for (int j = 0; j <= states; ++j) {
    const int input =
        j < states ? builder.input(OdeArray::kPoint, j) : builder.input(OdeArray::kTime);
    const std::vector<int> column = derivatives_in(builder, input, slopes);
    for (std::size_t i = 0; i < column.size(); ++i) {
      entries[i * (states + 1) + j] = column[i];
    }
  }
  return builder.formula_of(entries);
}

}  // namespace

OdeCode code_of(const OdeSystem& system, const std::vector<int>& columns) {
  const auto column_count = static_cast<int>(columns.size());
  // It goes by the gradient's columns, so that the values alone succeed wherever the density does.
  const double jacobian_size =
      square<double>(system.states) * static_cast<double>(1 + system.with_gradient.size());
  const bool may_turn_stiff = !system.is_stiff && jacobian_size <= kLargestJacobianInReserve;
  OdeCode code = {
      .shape = {.states = system.states,
                .given = system.given,
                .columns = column_count,
                .is_stiff = system.is_stiff ? 1 : 0,
                .may_turn_stiff = may_turn_stiff ? 1 : 0,
                .has_time_slopes = 0},
      .formulas = {start_formula(system, columns), slope_formula(system, columns), {1}}};
  if (system.is_stiff || may_turn_stiff) {
    code.formulas[kJacobianFormula] = jacobian_formula(code.formulas[kSlopeFormula], system.states);
  }
  return code;
}

OdeWork work_of(const OdeCode& code, double relative_tolerance, int time_count) {
  // A smooth solution with a few turns takes so many steps, times the tolerance's root.
  constexpr double kUsualSteps = 4;
  const OdeShape& shape = code.shape;
  const bool is_stiff = shape.is_stiff != 0;
  const double root = std::pow(relative_tolerance, -1.0 / StepControl<double>::kErrorOrder);
  const double steps = kUsualSteps * root + (is_stiff ? time_count : 0);
  const double stages = is_stiff ? kStiffStages : kExplicitStages - 1;
  const auto length_of = [&](OdeFormula formula) {
    return static_cast<double>(code.formulas[formula].statements.size());
  };
  const double per_entry = stages + (is_stiff ? 2 * shape.states : 0);
  const double inverting = is_stiff ? 3 * std::pow(shape.states, 3) : 0;
  return {.in_formulas = steps * (stages * length_of(kSlopeFormula) +
                                  (is_stiff ? length_of(kJacobianFormula) : 0)),
          .in_method = steps * (stages * per_entry * shape.entries() + inverting) +
                       stages * time_count * shape.entries()};
}

}  // namespace mchmc::detail
