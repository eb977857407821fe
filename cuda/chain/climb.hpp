#pragma once

// The climb, a stage of warm-up that brings chains from poor starts towards the mass. Every chain
// ascends ln p by its own L-BFGS (Liu and Nocedal, 1989). To keep the chains in lockstep there is
// no line search: a step costs one gradient, and one that does not rise is undone and retried
// shorter. A step is three launches: ProposeClimb, Evaluate and JudgeClimb.

#include "cuda/chain/step.hpp"

namespace mchmc::detail {

template <class V, class Team>
MCHMC_FN V dot(const Chain<V, Team>& chain, Vector<V> a, Vector<V> b) {
  return sum(chain.team, chain.dimension(), [&](int i) { return a[i] * b[i]; });
}

/// One pair of the climb's memory: a step s, and the fall y of the gradient over it. Age 0 is the
/// newest. A pair that has not been filled yet is zero, and has no effect.
template <class V>
struct ClimbPair {
  Vector<V> s;
  Vector<V> y;

  template <class Team>
  MCHMC_FN ClimbPair(const Chain<V, Team>& chain, int age)
      : s(chain[chain.layout().climb_steps.part(age, chain.layout().sizes.climb_memory)]),
        y(chain[chain.layout().climb_changes.part(age, chain.layout().sizes.climb_memory)]) {}
};

/// Saves the state, and steps along the quasi-Newton direction.
struct ProposeClimb {
  bool is_first;
  Real ceiling;  // chains whose ln p is above it wait

  template <class V, class Team>
  MCHMC_FN void operator()(const Chain<V, Team>& chain) const {
    using T = Scalar<V>;
    const V log_density = chain.column[kLogDensity];
    const V stride = is_first ? V(1) : chain.column[kClimbStride];
    save(chain);
    once(chain.team, [&] {
      chain.column[kSavedLogDensity] = log_density;
      chain.column[kClimbStride] = stride;
    });

    const Vector<V> x = chain[chain.layout().position];
    const Vector<V> ascent = chain[chain.layout().force];
    find_ascent(chain, ascent);
    const Mask<V> waits = log_density > ceiling.as<T>();
    for_each(chain.team, chain.dimension(),
             [&](int i) { x[i] = select(waits, x[i], x[i] + stride * ascent[i]); });
  }

 private:
  /// The two-loop recursion of L-BFGS. With an empty memory, it gives the gradient at unit length.
  template <class V, class Team>
  MCHMC_FN static void find_ascent(const Chain<V, Team>& chain, Vector<V> ascent) {
    using T = Scalar<V>;
    const int d = chain.dimension();
    const Vector<V> gradient = chain[chain.layout().gradient];
    for_each(chain.team, d, [&](int i) { ascent[i] = gradient[i]; });

    const int memory = chain.layout().sizes.climb_memory;
    Array<V, kClimbMemory> inverse_curvatures{};
    Array<V, kClimbMemory> projections{};
    MCHMC_UNROLL
    for (int age = 0; age < kClimbMemory; ++age) {
      if (age >= memory) {
        continue;
      }
      const ClimbPair<V> pair(chain, age);
      const V curvature = dot(chain, pair.s, pair.y);
      inverse_curvatures[age] = select(curvature > kSmallest<T>, T(1) / curvature, V(0));
      projections[age] = inverse_curvatures[age] * dot(chain, pair.s, ascent);
      for_each(chain.team, d, [&](int i) { ascent[i] -= projections[age] * pair.y[i]; });
    }
    const Vector<V> newest = ClimbPair<V>(chain, 0).y;
    const V scale = T(1) / select(inverse_curvatures[0] > T(0),
                                  inverse_curvatures[0] * dot(chain, newest, newest),
                                  sqrt(dot(chain, gradient, gradient)));
    for_each(chain.team, d, [&](int i) { ascent[i] *= scale; });
    MCHMC_UNROLL
    for (int age = kClimbMemory - 1; age >= 0; --age) {
      if (age >= memory) {
        continue;
      }
      const ClimbPair<V> pair(chain, age);
      const V correction = projections[age] - inverse_curvatures[age] * dot(chain, pair.y, ascent);
      for_each(chain.team, d, [&](int i) { ascent[i] += correction * pair.s[i]; });
    }
  }
};

/// Keeps and remembers a proposal that rose. Any other is undone, and the next is shorter.
struct JudgeClimb {
  static constexpr double kStrideGrowth = 3;
  static constexpr double kStrideCut = 0.3;

  template <class V, class Team>
  MCHMC_FN void operator()(const Chain<V, Team>& chain) const {
    using T = Scalar<V>;
    const Layout& layout = chain.layout();
    const V proposed = chain.column[kLogDensity];
    const V saved = chain.column[kSavedLogDensity];
    const V stride = chain.column[kClimbStride];
    const Mask<V> rose = proposed > saved && proposed < kLargestEnergyError<T>;

    const auto step = [&](int i) {
      return chain[layout.position][i] - chain[layout.saved_position][i];
    };
    const auto change = [&](int i) {
      return chain[layout.saved_gradient][i] - chain[layout.gradient][i];
    };
    const V curvature =
        sum(chain.team, chain.dimension(), [&](int i) { return step(i) * change(i); });
    const Mask<V> remembers = rose && curvature > T(0);
    for (int age = layout.sizes.climb_memory - 1; age >= 0; --age) {
      const ClimbPair<V> pair(chain, age);
      const ClimbPair<V> newer(chain, age > 0 ? age - 1 : 0);
      for_each(chain.team, chain.dimension(), [&](int i) {
        pair.s[i] = select(remembers, age > 0 ? newer.s[i] : step(i), pair.s[i]);
        pair.y[i] = select(remembers, age > 0 ? newer.y[i] : change(i), pair.y[i]);
      });
    }

    undo(chain, !rose);
    once(chain.team, [&] {
      chain.column[kLogDensity] = select(rose, proposed, saved);
      // Where ln p does not curve down, no curvature suggests a length, so the stride grows.
      chain.column[kClimbStride] =
          select(remembers, V(1), stride * select(rose, V(T(kStrideGrowth)), V(T(kStrideCut))));
    });
  }
};

}  // namespace mchmc::detail
