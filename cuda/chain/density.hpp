#pragma once

// What a target's density must offer to run in a kernel. It must give ln p and its gradient at a
// point. It may also say which values to report, and how to shape a start. A density is a type with
// static functions and no state; its constants reach it through the Point.

#include <concepts>

#include "cuda/core/team.hpp"
#include "cuda/core/value.hpp"
#include "cuda/core/vector.hpp"

namespace mchmc::detail {

/// Generated code for one loop of a compiled model, on the CPU. Each void* points to packs.
using LoopKernel = void (*)(const int* arguments, const int* integers, const void* reals,
                            void* position, void* work, void* output, void* total);

/// A kernel's view of the constants that a target owns on the host.
template <class T>
struct TargetData {
  int dimension;
  const T* reals;
  const int* integers;
  const LoopKernel* kernels = nullptr;  // without which the loops are interpreted
};

/// A position x, and all that a density needs to be evaluated there.
template <class V, class Team>
struct Point {
  Team team;
  TargetData<Scalar<V>> data;
  Vector<V> x;
  Vector<V> workspace;
};

/// log_density(at, gradient) fills the gradient and returns ln p, up to a constant. It is a
/// template on the value type and the team, and selects where scalar code would branch.
template <class D>
concept Density = requires(Point<double, Solo> at, Vector<double> gradient) {
  { D::log_density(at, gradient) } -> std::same_as<double>;
};

/// Optional: report(at, values) gives what the moments are taken of, in place of x.
template <class D>
concept Reports = requires(Point<double, Solo> at, Vector<double> values) {
  D::report(at, values);
};

/// Optional: shape_start(at) turns at.x, a draw from N(0, I), into a start.
template <class D>
concept ShapesStart = requires(Point<double, Solo> at) {
  D::shape_start(at);
};

/// A density with its optional parts filled in: the form in which operations call it.
template <Density D>
struct Completed {
  template <class V, class Team>
  MCHMC_FN static V log_density(Point<V, Team> at, Vector<V> gradient) {
    return D::log_density(at, gradient);
  }

  template <class V, class Team>
  MCHMC_FN static void report([[maybe_unused]] Point<V, Team> at,
                              [[maybe_unused]] Vector<V> values) {
    if constexpr (Reports<D>) {
      D::report(at, values);
    }
  }

  template <class V, class Team>
  MCHMC_FN static void shape_start([[maybe_unused]] Point<V, Team> at) {
    if constexpr (ShapesStart<D>) {
      D::shape_start(at);
    }
  }
};

}  // namespace mchmc::detail
