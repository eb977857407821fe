#pragma once

// Dormand and Prince's explicit method of order 5, with an error estimate and an interpolant of
// order 4. Its last stage is the slope at the step's end, and so the first of the next step.

#include "targets/compiler/ode/equations.hpp"

namespace mchmc::detail {

template <class V, class Formulas>
class DormandPrince {
 public:
  static constexpr bool kIsExplicit = true;
  static constexpr bool kInterpolates = true;
  using Weights = Array<V, kExplicitStages>;

  /// The first stage must hold the slope at the solution.
  MCHMC_FN explicit DormandPrince(const OdeEquations<V, Formulas>& equations)
      : equations_(equations) {}

  /// Leaves the step's end in the point, and returns its squared error.
  MCHMC_FN V attempt(V time, V length) const {
    // clang-format off
    constexpr Row kNodes = {0, 1.0 / 5, 3.0 / 10, 4.0 / 5, 8.0 / 9, 1, 1};
    constexpr Array<Row, kExplicitStages> kRows = {{
        {},
        {1.0 / 5},
        {3.0 / 40, 9.0 / 40},
        {44.0 / 45, -56.0 / 15, 32.0 / 9},
        {19372.0 / 6561, -25360.0 / 2187, 64448.0 / 6561, -212.0 / 729},
        next_to_final_row(),
        final_row()}};
    constexpr Row kErrors = {
        71.0 / 57600, 0, -71.0 / 16695, 71.0 / 1920, -17253.0 / 339200, 22.0 / 525, -1.0 / 40};
    // clang-format on
    MCHMC_UNROLL
    for (int stage = 1; stage < kExplicitStages; ++stage) {
      equations_.for_each_entry([&](int i) MCHMC_INLINED_LAMBDA {
        equations_.point()[i] =
            equations_.solution()[i] + length * equations_.combination(kRows[stage], stage, i);
      });
      equations_.evaluate(kSlopeFormula, time + T(kNodes[stage]) * length, equations_.stage(stage));
    }
    return equations_.squared_error([&](int i) MCHMC_INLINED_LAMBDA {
      return length * equations_.combination(kErrors, kExplicitStages, i);
    });
  }

  /// Of the last attempt. Its last two stages are at one time, so the difference of their slopes
  /// over that of their points estimates the Jacobian's largest eigenvalue λ.
  MCHMC_FN Mask<V> is_held_back_by_stability() const {
    constexpr Row kFinal = final_row();
    constexpr Row kBefore = next_to_final_row();
    V of_slopes(0);
    V of_points(0);  // over h²
    equations_.for_each_entry([&](int i) MCHMC_INLINED_LAMBDA {
      const V weight = V(1) / equations_.size_of_entry(i);
      const V apart =
          equations_.combination(kFinal, kLast, i) - equations_.combination(kBefore, kLast, i);
      of_slopes += square(weight * (equations_.stage(kLast)[i] - equations_.stage(kLast - 1)[i]));
      of_points += square(weight * apart);
    });
    return of_slopes > kNearlyUnstable * kNearlyUnstable * of_points;
  }

  /// Those of the stages, at a share θ of the step: Hermite's cubic, plus a multiple of θ²(1 − θ)².
  MCHMC_FN static Weights weights_at(V share, V length) {
    constexpr Row kFinal = final_row();
    // clang-format off
    constexpr Row kQuartic = {
        -12715105075.0 / 11282082432, 0, 87487479700.0 / 32700410799, -10690763975.0 / 1880347072,
        701980252875.0 / 199316789632, -1453857185.0 / 822651844, 69997945.0 / 29380423};
    // clang-format on
    const V rest = V(1) - share;
    const V rise = length * square(share) * (V(3) - V(2) * share);
    const V bump = length * square(share * rest);
    Weights weights;
    MCHMC_UNROLL
    for (int j = 0; j < kExplicitStages; ++j) {
      weights[j] = T(kFinal[j]) * rise + T(kQuartic[j]) * bump;
    }
    weights[0] += length * share * square(rest);
    weights[kLast] -= length * square(share) * rest;
    return weights;
  }

  MCHMC_FN V interpolated(const Weights& weights, int i) const {
    V change = weights[0] * equations_.stage(0)[i];
    // The second stage has no weight.
    MCHMC_UNROLL
    for (int j = 2; j < kExplicitStages; ++j) {
      change += weights[j] * equations_.stage(j)[i];
    }
    return equations_.solution()[i] + change;
  }

  MCHMC_FN void keep_where(Mask<V> is_kept) const {
    equations_.for_each_entry([&](int i) MCHMC_INLINED_LAMBDA {
      V& entry = equations_.solution()[i];
      V& slope = equations_.stage(0)[i];
      entry = select(is_kept, equations_.point()[i], entry);
      slope = select(is_kept, equations_.stage(kLast)[i], slope);
    });
  }

 private:
  using T = Scalar<V>;
  using Row = Array<double, kExplicitStages>;
  static constexpr int kLast = kExplicitStages - 1;

  /// It is stable up to h·|λ| = 3.3, and accuracy alone keeps a step far below that.
  static constexpr T kNearlyUnstable = 2;

  MCHMC_FN static constexpr Row next_to_final_row() {
    return {9017.0 / 3168, -355.0 / 33, 46732.0 / 5247, 49.0 / 176, -5103.0 / 18656, 0, 0};
  }

  MCHMC_FN static constexpr Row final_row() {
    return {35.0 / 384, 0, 500.0 / 1113, 125.0 / 192, -2187.0 / 6784, 11.0 / 84, 0};
  }

  OdeEquations<V, Formulas> equations_;
};

}  // namespace mchmc::detail
