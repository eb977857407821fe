#pragma once

// Steinebach's Rodas5P, an L-stable Rosenbrock method of order 5 with an error estimate of order 4.
// It has no iteration, so all chains of a pack do the same work. Stage i solves
//   (1/(γh) − J)·kᵢ = f(t + cᵢh, y + Σ aᵢⱼkⱼ) + Σ Cᵢⱼkⱼ/h + dᵢh·∂f/∂t.
// J is exact for the sensitivities too. It is a block triangle with ∂f/∂y all along its diagonal,
// so one inverse serves every column.

#include "targets/compiler/ode/equations.hpp"

namespace mchmc::detail {

template <class V, class Formulas>
class Rodas {
 public:
  static constexpr bool kIsExplicit = false;
  /// A stiff entry is accurate at the ends of a long step, but nothing bounds its error between.
  static constexpr bool kInterpolates = false;

  MCHMC_FN explicit Rodas(const OdeEquations<V, Formulas>& equations) : equations_(equations) {}

  /// Leaves the step's end in the point, and returns its squared error.
  MCHMC_FN V attempt(V time, V length) const {
    // clang-format off
    constexpr Row kNodes = {
        0, 0.6358126895828704, 0.4095798393397535, 0.9769306725060716, 0.4288403609558664, 1, 1, 1};
    constexpr Row kOfTime = {
        kGamma, -0.42387512638858027, -0.3384627126235924, 1.8046452872882734, 2.325825639765069};
    // The points of the last stages and the step's end each add one more stage to the point before.
    constexpr Array<Row, kFirstSummedStage> kOfPoint = {{
        {},
        {3},
        {2.849394379747939, 0.45842242204463923},
        {-6.954028509809101, 2.489845061869568, -10.358996098473584},
        {2.8029986275628964, 0.5072464736228206, -0.3988312541770524, -0.04721187230404641},
        {-7.502846399306121, 2.561846144803919, -11.627539656261098, -0.18268767659942256,
         0.030198172008377946}}};
    constexpr Array<Row, kStiffStages> kOfSide = {{
        {},
        {-14.155112264123755},
        {-17.97296035885952, -2.859693295451294},
        {147.12150275711716, -1.41221402718213, 71.68940251302358},
        {165.43517024871676, -0.4592823456491126, 42.90938336958603, -5.961986721573306},
        {24.854864614690072, -3.0009227002832186, 47.4931110020768, 5.5814197821558125,
         -0.6610691825249471},
        {30.91273214028599, -3.1208243349937974, 77.79954646070892, 34.28646028294783,
         -19.097331116725623, -28.087943162872662},
        {37.80277123390563, -3.2571969029072276, 112.26918849496327, 66.9347231244047,
         -40.06618937091002, -54.66780262877968, -9.48861652309627}}};
    // clang-format on
    const Vector<V> point = equations_.point();
    const V inverse_length = V(1) / length;
    linearise(time, inverse_length * T(1 / kGamma));
    MCHMC_UNROLL
    for (int stage = 0; stage < kStiffStages; ++stage) {
      equations_.evaluate(kSlopeFormula, time + T(kNodes[stage]) * length, side());
      equations_.for_each_entry([&](int i) MCHMC_INLINED_LAMBDA {
        if (stage > 0) {
          side()[i] += inverse_length * equations_.combination(kOfSide[stage], stage, i);
        }
        if (kOfTime[stage] != 0) {
          side()[i] += T(kOfTime[stage]) * length * jacobian(i, states());
        }
      });
      solve_for(equations_.stage(stage));
      const int next = stage + 1;
      equations_.for_each_entry([&](int i) MCHMC_INLINED_LAMBDA {
        point[i] = next < kFirstSummedStage
                       ? equations_.solution()[i] + equations_.combination(kOfPoint[next], next, i)
                       : point[i] + equations_.stage(stage)[i];
      });
    }
    return kOptimism * kOptimism * equations_.squared_error([&](int i) MCHMC_INLINED_LAMBDA {
      return equations_.stage(kStiffStages - 1)[i];
    });
  }

  MCHMC_FN void keep_where(Mask<V> is_kept) const {
    equations_.for_each_entry([&](int i) MCHMC_INLINED_LAMBDA {
      V& entry = equations_.solution()[i];
      entry = select(is_kept, equations_.point()[i], entry);
    });
  }

 private:
  using T = Scalar<V>;
  using Row = Array<double, kStiffStages>;
  static constexpr double kGamma = 0.21193756319429014;
  /// At equal estimates, its solutions err about so many times more than the explicit method's.
  static constexpr T kOptimism = 4;
  static constexpr int kFirstSummedStage = 6;

  MCHMC_FN int states() const { return equations_.shape().states; }
  MCHMC_FN Vector<V> side() const { return equations_.stage(kStiffStages); }

  MCHMC_FN V& jacobian(int entry, int j) const {
    return equations_.room[equations_.shape().first_of_jacobian() + entry * (states() + 1) + j];
  }

  /// A square matrix, with its inverse to its right.
  MCHMC_FN V& matrix(int i, int j) const {
    return equations_.room[equations_.shape().first_of_matrix() + 2 * states() * i + j];
  }

  template <class Body>
  MCHMC_FN void for_each_state(Body body) const {
    equations_.repeat(states(), body);
  }

  /// Finds the Jacobian at the solution, and the inverse of diagonal − ∂f/∂y.
  MCHMC_FN void linearise(V time, V diagonal) const {
    equations_.for_each_entry(
        [&](int i) MCHMC_INLINED_LAMBDA { equations_.point()[i] = equations_.solution()[i]; });
    const Vector<V> all = equations_.room.from(equations_.shape().first_of_jacobian());
    equations_.evaluate(kJacobianFormula, time, all);
    // At a point such as √0 the step goes without that derivative, and its error decides.
    equations_.repeat(
        equations_.shape().entries() * (states() + 1),
        [&](int i) MCHMC_INLINED_LAMBDA { all[i] = select(is_finite(all[i]), all[i], V(0)); });
    for_each_state([&](int i) MCHMC_INLINED_LAMBDA {
      for_each_state([&](int j) MCHMC_INLINED_LAMBDA {
        matrix(i, j) = i == j ? diagonal - jacobian(i, j) : -jacobian(i, j);
        matrix(i, states() + j) = V(i == j ? 1 : 0);
      });
    });
    for_each_state([&](int j) MCHMC_INLINED_LAMBDA { eliminate(j); });
  }

  /// One column of Gauss and Jordan's method. Each chain selects its own pivot.
  MCHMC_FN void eliminate(int j) const {
    const auto for_each_column = [&](auto body) MCHMC_INLINED_LAMBDA {
      equations_.repeat(2 * states() - j, [&](int after) MCHMC_INLINED_LAMBDA { body(j + after); });
    };
    equations_.repeat(states() - j - 1, [&](int below) MCHMC_INLINED_LAMBDA {
      const int i = j + 1 + below;
      const Mask<V> is_larger = abs(matrix(i, j)) > abs(matrix(j, j));
      for_each_column([&](int k) MCHMC_INLINED_LAMBDA {
        const V upper = matrix(j, k);
        matrix(j, k) = select(is_larger, matrix(i, k), upper);
        matrix(i, k) = select(is_larger, upper, matrix(i, k));
      });
    });
    const V inverse_pivot = V(1) / matrix(j, j);
    for_each_column([&](int k) MCHMC_INLINED_LAMBDA { matrix(j, k) *= inverse_pivot; });
    for_each_state([&](int i) MCHMC_INLINED_LAMBDA {
      if (i != j) {
        const V factor = matrix(i, j);
        for_each_column([&](int k) MCHMC_INLINED_LAMBDA { matrix(i, k) -= factor * matrix(j, k); });
      }
    });
  }

  /// The states come first, since the equations of every column have them on their right side.
  MCHMC_FN void solve_for(Vector<V> stage) const {
    equations_.repeat(1 + equations_.shape().columns, [&](int column) MCHMC_INLINED_LAMBDA {
      const int first = column * states();
      equations_.repeat(column > 0 ? states() : 0, [&](int i) MCHMC_INLINED_LAMBDA {
        V total = side()[first + i];
        for_each_state([&](int j)
                           MCHMC_INLINED_LAMBDA { total += jacobian(first + i, j) * stage[j]; });
        side()[first + i] = total;
      });
      for_each_state([&](int i) MCHMC_INLINED_LAMBDA {
        V total(0);
        for_each_state([&](int j) MCHMC_INLINED_LAMBDA {
          total += matrix(i, states() + j) * side()[first + j];
        });
        stage[first + i] = total;
      });
    });
  }

  OdeEquations<V, Formulas> equations_;
};

}  // namespace mchmc::detail
