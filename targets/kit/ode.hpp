#pragma once

#include <functional>

#include <mchmc/kit/value.hpp>

namespace mchmc::detail {

struct OdeSettings {
  bool is_stiff;
  double relative_tolerance;
  double absolute_tolerance;
  int most_steps;  // between two output times
};

/// From a scalar and a vector, a vector of the same length.
using OdeSlope = std::function<Value(const Value& time, const Value& state)>;

/// The solution of y′ = slope(t, y), with a row for each of the times. It is NaN throughout where
/// the solver fails, or where times that vary are out of order. Constant ones throw InputError.
///
/// `slope` is called once, with placeholders, which must not outlive the call. It may read any
/// other Values. If all of those and the arguments are constants, so is the result.
Value solve_ode(const OdeSlope& slope, const Value& first_state, const Value& first_time,
                const Value& times, const OdeSettings& settings);

}  // namespace mchmc::detail
