#pragma once

// Solves an ODE for a chain or a pack of them. Each chain of a pack goes at its own pace, and takes
// its outputs as it passes them. So the pack needs as many steps as its slowest chain, and no
// chain's result depends on another.

#include "cuda/core/team.hpp"
#include "targets/compiler/interpreter/matrix_entries.hpp"
#include "targets/compiler/ode/step_control.hpp"

namespace mchmc::detail {

template <class V>
struct OdeProblem {
  int time_count;
  MatrixSource<V> given;  // each of these is one row
  MatrixSource<V> times;
  Vector<V> values;  // a row of states for each time
  /// Such a matrix for each column of sensitivities, and then one of the slopes, if it has those.
  Vector<V> derivatives;
};

template <class V, class Formulas, class Method>
class OdeIntegration {
 public:
  MCHMC_FN OdeIntegration(const OdeEquations<V, Formulas>& equations, const OdeProblem<V>& problem)
      : equations_(equations), problem_(problem), method_(equations) {}

  /// Writes only for the wanted chains. Returns those of them that it leaves to the stiff method.
  MCHMC_FN Mask<V> run(Mask<V> is_wanted) {
    take_given();
    V time = equations_.given(kFirstTime);
    const V last_time = time_of(problem_.time_count - 1);
    const V span = last_time - time;
    // The solution depends only on later times, so a slope that jumps at the first costs nothing.
    const V just_after = time + StepControl<V>::least_length(time, span);
    const V rate = start(just_after);
    StepControl<V> control(span, rate, equations_.given(kRelativeTolerance),
                           equations_.given(kMostOdeSteps));

    Mask<V> is_running = is_wanted && is_finite(rate) && is_finite(span) && times_rise_from(time);
    Mask<V> is_handed_over = is_running && !is_running;
    [[maybe_unused]] StiffnessWatch<V> watch;
    V goal = Method::kInterpolates ? last_time : time_of(0);
    MCHMC_KEEP_LOOP
    while (any(is_running)) {
      const V end = control.end_of_step(time, goal);
      const V length = end - time;
      const V squared_error = method_.attempt(select(time < just_after, just_after, time), length);
      const Mask<V> is_kept = control.judge(time, length, squared_error) && is_running;
      const V reached = select(is_kept, end, time);
      const V next_output = write_outputs(time, reached, is_running, control);
      if constexpr (Method::kIsExplicit) {
        if (equations_.shape().may_turn_stiff != 0) {
          const Mask<V> is_stiff = watch.finds_stiff(method_, length, last_time - reached);
          is_handed_over = is_handed_over || (is_running && is_stiff);
        }
      }
      method_.keep_where(is_kept);
      time = reached;
      goal = Method::kInterpolates ? last_time : next_output;
      is_running = is_running && time < last_time && !control.is_exhausted() && !is_handed_over;
    }
    if (equations_.shape().has_time_slopes != 0) {
      write_slopes(is_wanted);
    }
    spoil_where(is_wanted && !(time >= last_time && span > V(0)));
    return is_handed_over;
  }

 private:
  using T = Scalar<V>;

  MCHMC_FN int states() const { return equations_.shape().states; }
  MCHMC_FN V time_of(int k) const { return problem_.times(0, k); }

  /// The states at output k for column 0, and else the derivatives that follow them.
  MCHMC_FN Vector<V> output(int column, int k) const {
    return column == 0
               ? problem_.values.from(k * states())
               : problem_.derivatives.from(((column - 1) * problem_.time_count + k) * states());
  }

  /// Where the precision cannot serve the tolerances, both rise in proportion.
  MCHMC_FN void take_given() const {
    equations_.repeat(equations_.shape().given, [&](int i) MCHMC_INLINED_LAMBDA {
      equations_.given(i) = problem_.given(0, i);
    });
    V& relative = equations_.given(kRelativeTolerance);
    V& negligible = equations_.given(kNegligibleSize);
    relative = at_least(relative, T(kLeastOdeTolerance<T>));
    negligible = at_least(negligible, kSmallest<T> / kEpsilon<T>);
  }

  /// Fills the solution and the first stage. Returns how fast the states change for their sizes.
  MCHMC_FN V start(V just_after) const {
    equations_.evaluate(kStartFormula, just_after, equations_.solution());
    equations_.for_each_entry(
        [&](int i) MCHMC_INLINED_LAMBDA { equations_.point()[i] = equations_.solution()[i]; });
    equations_.evaluate(kSlopeFormula, just_after, equations_.stage(0));
    V rate(0);
    equations_.repeat(states(), [&](int i) MCHMC_INLINED_LAMBDA {
      const V size = equations_.given(kNegligibleSize) + abs(equations_.solution()[i]);
      rate += abs(equations_.stage(0)[i]) / size;
    });
    return rate;
  }

  MCHMC_FN Mask<V> times_rise_from(V first_time) const {
    Mask<V> rise = first_time < time_of(0);
    MCHMC_KEEP_LOOP
    for (int k = 1; k < problem_.time_count; ++k) {
      rise = rise && time_of(k - 1) <= time_of(k);
    }
    return rise;
  }

  /// Writes those in (begin, end], and returns the time of the first one after that.
  MCHMC_FN V write_outputs(V begin, V end, Mask<V> is_running, StepControl<V>& control) {
    V next_output = end;
    MCHMC_KEEP_LOOP
    for (int k = first_unwritten_; k < problem_.time_count; ++k) {
      const V time = time_of(k);
      const Mask<V> is_ahead = is_running && time > end;
      const Mask<V> is_due = is_running && time > begin && time <= end;
      next_output = select(is_ahead && next_output <= end, time, next_output);
      if (any(is_due)) {
        write_output(k, is_due, time - begin, end - begin);
        control.note_output(is_due);
      }
      if (!any(is_ahead)) {
        first_unwritten_ = k + 1;
      } else if (!any(is_running && !is_ahead)) {
        break;
      }
    }
    return next_output;
  }

  MCHMC_FN void write_output(int k, Mask<V> is_due, [[maybe_unused]] V elapsed,
                             [[maybe_unused]] V length) const {
    const auto write = [&](auto entry_at) MCHMC_INLINED_LAMBDA {
      equations_.repeat(1 + equations_.shape().columns, [&](int column) MCHMC_INLINED_LAMBDA {
        const Vector<V> out = output(column, k);
        equations_.repeat(states(), [&](int i) MCHMC_INLINED_LAMBDA {
          out[i] = select(is_due, entry_at(column * states() + i), out[i]);
        });
      });
    };
    if constexpr (Method::kInterpolates) {
      const auto weights = Method::weights_at(elapsed / length, length);
      write([&](int i) MCHMC_INLINED_LAMBDA { return method_.interpolated(weights, i); });
    } else {
      write([&](int i) MCHMC_INLINED_LAMBDA { return equations_.point()[i]; });
    }
  }

  MCHMC_FN void write_slopes(Mask<V> is_wanted) const {
    MCHMC_KEEP_LOOP
    for (int k = 0; k < problem_.time_count; ++k) {
      const Vector<V> slopes = output(1 + equations_.shape().columns, k);
      equations_.repeat(
          states(), [&](int i) MCHMC_INLINED_LAMBDA { equations_.point()[i] = output(0, k)[i]; });
      equations_.evaluate(kSlopeFormula, time_of(k), equations_.stage(0));
      equations_.repeat(states(), [&](int i) MCHMC_INLINED_LAMBDA {
        slopes[i] = select(is_wanted, equations_.stage(0)[i], slopes[i]);
      });
    }
  }

  MCHMC_FN void spoil_where(Mask<V> has_failed) const {
    if (!any(has_failed)) {
      return;
    }
    const OdeShape shape = equations_.shape();
    for_each(Solo(), 1 + shape.columns + shape.has_time_slopes, [&](int column) {
      const Vector<V> out = output(column, 0);
      for_each(Solo(), problem_.time_count * shape.states,
               [&](int i) { out[i] = select(has_failed, V(NAN), out[i]); });
    });
  }

  OdeEquations<V, Formulas> equations_;
  OdeProblem<V> problem_;
  Method method_;
  int first_unwritten_ = 0;  // by any chain that still runs
};

}  // namespace mchmc::detail
