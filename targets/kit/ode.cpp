#include "targets/kit/ode.hpp"

#include <fmt/format.h>

#include <cmath>

#include <mchmc/errors.hpp>
#include "targets/compiler/graph/values.hpp"
#include "targets/compiler/ode/trace_slope.hpp"

namespace mchmc::detail {
namespace {

void check_ode_settings(const OdeSettings& settings) {
  const auto require_positive = [](double number, const char* name) {
    if (!(number > 0 && std::isfinite(number))) {
      throw InputError(
          fmt::format("an ODE's {} must be positive and finite, not {}", name, number));
    }
  };
  require_positive(settings.relative_tolerance, "relative tolerance");
  require_positive(settings.absolute_tolerance, "absolute tolerance");
  require_positive(settings.most_steps, "limit of steps");
}

/// As far as they are constants.
void check_ode_times(const View& first_time, const View& times, int count) {
  const auto finite = [](double time) {
    if (!std::isfinite(time)) {
      throw InputError(fmt::format("an ODE's times must be finite, not {}", time));
    }
    return time;
  };
  double before = is_constant(first_time) ? finite(constant_at(first_time, 0)) : -HUGE_VAL;
  for (int k = 0; is_constant(times) && k < count; ++k) {
    const double time = finite(constant_at(times, k));
    if (k == 0 && time <= before) {
      throw InputError(fmt::format(
          "an ODE's output times must lie after its first time, {}, but one is {}", before, time));
    }
    if (time < before) {
      throw InputError(
          fmt::format("an ODE's output times must not decrease, but {} follows {}", time, before));
    }
    before = time;
  }
}

TracedOde traced_ode(const OdeSlope& slope, const Value& first_state) {
  const int states = first_state.size();
  const Value arguments =
      value_of({Node::Kind::kPosition, 1 + states, {}, kPlaceholder}, {1 + states});
  const Value result = slope(arguments[0], arguments.tail(states));
  if (result.shape() != first_state.shape()) {
    throw InputError(fmt::format("an ODE's state is {}, but its slope is {}",
                                 describe(first_state.shape()), describe(result)));
  }
  return in_scalars({view_of(arguments).node, view_of(result), view_of(first_state)});
}

}  // namespace

Value solve_ode(const OdeSlope& slope, const Value& first_state, const Value& first_time,
                const Value& times, const OdeSettings& settings) {
  require_axes(first_state, 1, "an ODE's first state");
  require_axes(first_time, 0, "an ODE's first time");
  require_axes(times, 1, "an ODE's list of times");
  check_ode_settings(settings);
  check_ode_times(view_of(first_time), view_of(times), times.size());
  std::vector<int> shape = {times.size(), first_state.size()};
  const int size = size_of(shape);
  if (size == 0) {
    return constant({}, std::move(shape));
  }
  TracedOde traced = traced_ode(slope, first_state);

  std::vector<Slice> given(kOdeSettingCount);
  given[kFirstTime] = {view_of(first_time), 1};
  given[kRelativeTolerance] = {number_view(settings.relative_tolerance), 1};
  given[kNegligibleSize] = {number_view(settings.absolute_tolerance / settings.relative_tolerance),
                            1};
  given[kMostOdeSteps] = {number_view(settings.most_steps), 1};
  for (const View& entry : traced.outer_entries) {
    given.push_back({entry, 1});
  }
  OdeSystem system = {.states = first_state.size(),
                      .given = static_cast<int>(given.size()),
                      .is_stiff = settings.is_stiff,
                      .relative_tolerance = settings.relative_tolerance,
                      .first_state = std::move(traced.first_state),
                      .slope = std::move(traced.slope),
                      .with_gradient = {}};
  for (int i = 0; i < system.given; ++i) {
    if (given[i].view.node->has_gradient) {
      system.with_gradient.push_back(i);
    }
  }
  return value_of({Node::Kind::kOde,
                   size,
                   {join(given), view_of(times)},
                   times.size(),
                   {.ode = std::make_shared<const OdeSystem>(std::move(system))}},
                  std::move(shape));
}

}  // namespace mchmc::detail
