#pragma once

// The lengths of an ODE solver's steps, and when it gives up. Each chain has its own.

#include "targets/compiler/ode/equations.hpp"

namespace mchmc::detail {

template <class V>
class StepControl {
 public:
  using T = Scalar<V>;

  /// Both methods estimate an error that goes with this power of the length.
  static constexpr int kErrorOrder = 5;

  /// The shortest step that the time can resolve. At time 0, the whole span sets the scale.
  MCHMC_FN static V least_length(V time, V span) {
    return 2 * kEpsilon<T> * (abs(time) + square(kEpsilon<T>) * span);
  }

  /// `rate` is the inverse of the time in which the solution changes by about its own size.
  MCHMC_FN StepControl(V span, V rate, V relative_tolerance, V most_steps)
      : span_(span),
        most_steps_(at_most(most_steps, 1 / kEpsilon<T>)),  // The count is exact up to there.
        proposal_(exp(log(relative_tolerance) * (T(1) / kErrorOrder)) / (rate + V(1) / span)) {}

  /// Where the next step ends. It does not pass the goal, or stop just short of it.
  MCHMC_FN V end_of_step(V time, V goal) const {
    const V least = least_length(time, span_);
    const V length = select(proposal_ > least, proposal_, least);
    return select(time + kMostStretch * length < goal, time + length, goal);
  }

  /// Returns whether the step is kept, and chooses the next length.
  MCHMC_FN Mask<V> judge(V time, V length, V squared_error) {
    // A jump of the slope may need a shorter step than there is. Then the shortest must do.
    const Mask<V> is_shortest = !(proposal_ > least_length(time, span_));
    const Mask<V> is_accurate = squared_error <= V(1);
    const Mask<V> is_kept = is_accurate || (is_shortest && is_finite(squared_error));
    const V forced_if_shortest = forced_steps_ + select(is_accurate, V(0), V(1));
    forced_steps_ = select(is_shortest, forced_if_shortest, select(is_kept, V(0), forced_steps_));
    steps_ += select(is_kept, V(1), V(0));

    const V bounded_error = at_most(at_least(squared_error, kSmallest<T>), kLargest<T>);
    const V ideal = kSafety * exp(log(bounded_error) * (T(-0.5) / kErrorOrder));
    // A second failure in a row shows that the error does not fall as the order promises.
    const V after_failure = select(is_kept, V(1), V(kMostAfterTwoFailures));
    // An estimate may pass through 0 by chance, so the step before must allow the growth too.
    const V after_success =
        at_most(at_least(kMostSurprise * last_ideal_length_ / length, 1), kMostGrowth);
    const V most = select(has_failed_before_ > V(0), after_failure, after_success);
    last_ideal_length_ = ideal * length;
    const V factor = at_least(select(ideal < most, ideal, most), kLeastFactor);
    // A step that its goal has cut short does not speak against a longer one.
    const Mask<V> was_cut = factor >= V(1) && factor * length < proposal_;
    proposal_ = select(was_cut, proposal_, factor * length);
    has_failed_before_ = select(is_kept, V(0), V(1));
    return is_kept;
  }

  MCHMC_FN void note_output(Mask<V> has_output) { steps_ = select(has_output, V(0), steps_); }

  /// Whether a further step would be in vain, or one too many.
  MCHMC_FN Mask<V> is_exhausted() const {
    return steps_ >= most_steps_ || forced_steps_ > V(kMostForcedSteps);
  }

 private:
  static constexpr T kSafety = T(0.9);
  static constexpr T kMostGrowth = 6;
  static constexpr T kMostSurprise = T(1.2);
  static constexpr T kLeastFactor = T(0.1);
  static constexpr T kMostAfterTwoFailures = T(0.3);
  static constexpr T kMostStretch = T(1.01);
  /// More in a row mean a pole of the solution, or a slope that is not finite.
  static constexpr T kMostForcedSteps = 2;

  V span_;
  V most_steps_;
  V proposal_;
  V last_ideal_length_ = V(INFINITY);
  V steps_ = V(0);  // since the last output
  V forced_steps_ = V(0);
  V has_failed_before_ = V(0);
};

/// Finds the chains for which the explicit method would crawl. A sampler visits far tails, where
/// one such chain could keep its pack waiting for millions of steps.
template <class V>
class StiffnessWatch {
 public:
  /// It is called after every attempt, and costs an easy solution nothing.
  template <class Method>
  MCHMC_FN Mask<V> finds_stiff(const Method& method, V length, V time_left) {
    if (attempts_ < kAttemptsUnwatched) {
      ++attempts_;
    } else {
      signs_ = at_least(signs_ + select(method.is_held_back_by_stability(), V(1), V(-1)), 0);
    }
    return signs_ >= V(kLeastSigns) && time_left > kLeastStepsLeft * length;
  }

 private:
  static constexpr int kAttemptsUnwatched = 150;
  static constexpr Scalar<V> kLeastSigns = 16;
  /// The stiff method begins anew, and each of its steps takes several times the work.
  static constexpr Scalar<V> kLeastStepsLeft = 1000;

  int attempts_ = 0;
  V signs_ = V(0);  // the attempts that stability held back, less the others
};

}  // namespace mchmc::detail
