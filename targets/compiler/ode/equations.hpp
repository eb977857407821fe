#pragma once

// What the methods for y′ = f(t, y) see of a system. Its entries are the states y, and then a
// column of sensitivities s = ∂y/∂θ for each given number θ that has a gradient: s′ = ∂f/∂y·s +
// ∂f/∂θ.

#include "cuda/core/value.hpp"
#include "cuda/core/vector.hpp"

namespace mchmc::detail {

/// The numbers that a solver is given begin with these. Those that its formulas read follow.
enum OdeSetting : int {
  kFirstTime,
  kRelativeTolerance,
  kNegligibleSize,  // the absolute tolerance over the relative one
  kMostOdeSteps,
  kOdeSettingCount,
};

/// Below this, the rounding of the steps would be as large as the error that is asked for.
template <class T>
inline constexpr double kLeastOdeTolerance = kIsFloat<T> ? 1e-5 : 1e-14;

/// Each reads the time, the given numbers and a point, which has a value for each entry.
enum OdeFormula : int {
  kStartFormula,     // the entries at the first time
  kSlopeFormula,     // their derivatives in time
  kJacobianFormula,  // for each entry's slope, its derivatives in the states and then in time
  kOdeFormulaCount,
};

inline constexpr int kExplicitStages = 7;
inline constexpr int kStiffStages = 8;

/// The sizes of a system, and where its arrays begin in the solver's room. The time is first.
struct OdeShape {
  int states;
  int given;
  int columns;  // of sensitivities
  int is_stiff;
  int may_turn_stiff;   // whether the explicit method may hand a chain over to the stiff one
  int has_time_slopes;  // whether the output times have a gradient

  MCHMC_FN constexpr int entries() const { return states * (1 + columns); }

  MCHMC_FN static constexpr int first_given() { return 1; }
  MCHMC_FN constexpr int first_of_point() const { return first_given() + given; }
  MCHMC_FN constexpr int first_of_solution() const { return first_of_point() + entries(); }
  MCHMC_FN constexpr int first_of_stage(int stage) const {
    return first_of_solution() + (1 + stage) * entries();
  }

  // Only the stiff method has these. It has one more stage, for the right side of its equations.
  MCHMC_FN constexpr int first_of_jacobian() const { return first_of_stage(kStiffStages + 1); }
  MCHMC_FN constexpr int first_of_matrix() const {
    return first_of_jacobian() + entries() * (states + 1);
  }

  MCHMC_FN constexpr int room_of_method(bool is_the_stiff_one) const {
    return is_the_stiff_one ? first_of_matrix() + 2 * states * states
                            : first_of_stage(kExplicitStages);
  }

  MCHMC_FN constexpr int room() const {
    return room_of_method(is_stiff != 0 || may_turn_stiff != 0);
  }
};

/// `Formulas` has shape(), is_unrolled(), has_own_room(), and run(formula, room, out).
template <class V, class Formulas>
struct OdeEquations {
  using T = Scalar<V>;

  Formulas formulas;
  Vector<V> room;

  MCHMC_FN OdeShape shape() const { return formulas.shape(); }
  MCHMC_FN V& given(int i) const { return room[OdeShape::first_given() + i]; }
  MCHMC_FN Vector<V> point() const { return room.from(shape().first_of_point()); }
  MCHMC_FN Vector<V> solution() const { return room.from(shape().first_of_solution()); }
  MCHMC_FN Vector<V> stage(int j) const { return room.from(shape().first_of_stage(j)); }

  /// The formula at the point.
  MCHMC_FN void evaluate(OdeFormula formula, V time, Vector<V> out) const {
    room[0] = time;
    formulas.run(formula, room, out);
  }

  /// A small system's room stays in registers only if its loops are unrolled.
  template <class Body>
  MCHMC_FN static void repeat(int count, Body body) {
    if constexpr (Formulas::is_unrolled()) {
      MCHMC_UNROLL
      for (int i = 0; i < count; ++i) {
        body(i);
      }
    } else {
      MCHMC_KEEP_LOOP
      for (int i = 0; i < count; ++i) {
        body(i);
      }
    }
  }

  template <class Body>
  MCHMC_FN void for_each_entry(Body body) const {
    repeat(shape().entries(), body);
  }

  /// Σ weights[j]·stage(j)[i], over the first stages. The weights are constants of a method.
  template <int Stages>
  MCHMC_FN V combination(const Array<double, Stages>& weights, int count, int i) const {
    V total = T(weights[0]) * stage(0)[i];
    MCHMC_UNROLL
    for (int j = 1; j < Stages; ++j) {
      if (j < count && weights[j] != 0) {
        total += T(weights[j]) * stage(j)[i];
      }
    }
    return total;
  }

  /// What the relative tolerance is a share of, in a step from the solution to the point.
  MCHMC_FN V size_of_entry(int i) const {
    const V before = abs(solution()[i]);
    const V after = abs(point()[i]);
    return given(kNegligibleSize) + select(before > after, before, after);
  }

  /// The error of a step from the solution to the point, as the mean square of its shares of the
  /// tolerances. The states and each column must pass alone, so the worst of them counts.
  template <class Error>
  MCHMC_FN V squared_error(Error error_of_entry) const {
    const int states = shape().states;
    V worst(0);
    V total(0);
    repeat(1 + shape().columns, [&](int column) MCHMC_INLINED_LAMBDA {
      V squares(0);
      repeat(states, [&](int state) MCHMC_INLINED_LAMBDA {
        const int i = column * states + state;
        squares += square(error_of_entry(i) / size_of_entry(i));
      });
      worst = select(squares > worst, squares, worst);
      total += squares;
    });
    const V allowed = static_cast<T>(states) * square(given(kRelativeTolerance));
    return select(is_finite(total), worst / allowed, V(INFINITY));
  }
};

}  // namespace mchmc::detail
