#pragma once

// The general kernels, with all densities of a group behind one switch, so that the sampler is
// compiled once for them. Each group and precision has a source of its own: the driver compiles a
// source's PTX whole, when one of its kernels is first used.

#include "cuda/device/launch.cuh"
#include "host/backend/gpu/general_kernels.hpp"
#include "targets/builtin.hpp"
#include "targets/compiler/interpreter/interpreter.hpp"

namespace mchmc::detail {

template <class Visit, class... Targets>
__device__ __forceinline__ void visit_builtin(int index, Visit visit,
                                              TargetList<Targets...> /*all*/) {
  primitive::List<Completed<typename Targets::Density>...>::visit(index, visit);
}

template <class T>
using GeneralPoint = Point<T, GeneralTeam>;

template <class T>
__device__ __noinline__ T builtin_log_density(int index, GeneralPoint<T> at, Vector<T> gradient) {
  T result = 0;
  visit_builtin(
      index, [&](auto density) { result = density.log_density(at, gradient); }, BuiltinTargets());
  return result;
}

template <class T>
__device__ __noinline__ void builtin_report(int index, GeneralPoint<T> at, Vector<T> values) {
  visit_builtin(
      index, [&](auto density) { density.report(at, values); }, BuiltinTargets());
}

/// A completed density: the one of its group that has this index.
template <DensityGroup Group>
struct AnyDensity {
  static constexpr bool kIsBuiltin = Group == DensityGroup::kBuiltins;
  using Model = InterpretedDensity<Group == DensityGroup::kOdes>;

  int index;

  template <class T>
  __device__ T log_density(GeneralPoint<T> at, Vector<T> gradient) const {
    if constexpr (kIsBuiltin) {
      return builtin_log_density(index, at, gradient);
    } else {
      return index == kInterpretedKey.index ? Model::log_density(at, gradient)
                                            : Supplied::log_density(at, gradient);
    }
  }

  /// The host fills in what a supplied density reports.
  template <class T>
  __device__ void report(GeneralPoint<T> at, Vector<T> values) const {
    if constexpr (kIsBuiltin) {
      builtin_report(index, at, values);
    } else if (index == kInterpretedKey.index) {
      Model::report(at, values);
    }
  }

  template <class T>
  __device__ void shape_start([[maybe_unused]] GeneralPoint<T> at) const {
    if constexpr (kIsBuiltin) {
      visit_builtin(
          index, [&](auto density) { density.shape_start(at); }, BuiltinTargets());
    }
  }
};

template <DensityGroup Group, class T>
void GeneralKernels<Group, T>::apply(const EnsembleView<T>& ensemble, const Operation& operation,
                                     int density, int lanes, CUstream_st* stream) {
  launch(ensemble, operation, AnyDensity<Group>{density}, lanes, stream);
}

}  // namespace mchmc::detail
