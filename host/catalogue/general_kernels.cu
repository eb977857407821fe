// The general kernels, with every density of the catalogue behind one switch. So the sampler is
// compiled once for all of them.

#include "cuda/device/launch.cuh"
#include "host/backend/gpu/general_kernels.hpp"
#include "targets/builtin.hpp"
#include "targets/compiler/interpreter/interpreter.hpp"

namespace mchmc::detail {
namespace {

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

/// A completed density.
struct AnyDensity {
  CatalogueKey key;

  __device__ bool is_builtin() const { return key.group == DensityGroup::kBuiltins; }

  template <class T>
  __device__ T log_density(GeneralPoint<T> at, Vector<T> gradient) const {
    if (is_builtin()) {
      return builtin_log_density(key.index, at, gradient);
    }
    return key.index == kInterpretedKey.index ? Interpreted::log_density(at, gradient)
                                              : Supplied::log_density(at, gradient);
  }

  /// The host fills in what a supplied density reports.
  template <class T>
  __device__ void report(GeneralPoint<T> at, Vector<T> values) const {
    if (is_builtin()) {
      builtin_report(key.index, at, values);
    } else if (key.index == kInterpretedKey.index) {
      Interpreted::report(at, values);
    }
  }

  template <class T>
  __device__ void shape_start(GeneralPoint<T> at) const {
    if (is_builtin()) {
      visit_builtin(
          key.index, [&](auto density) { density.shape_start(at); }, BuiltinTargets());
    }
  }
};

}  // namespace

template <class T>
void launch_general_kernel(const EnsembleView<T>& ensemble, const Operation& operation,
                           CatalogueKey density, int lanes, CUstream_st* stream) {
  launch(ensemble, operation, AnyDensity{density}, lanes, stream);
}

template void launch_general_kernel(const EnsembleView<float>&, const Operation&, CatalogueKey, int,
                                    CUstream_st*);
template void launch_general_kernel(const EnsembleView<double>&, const Operation&, CatalogueKey,
                                    int, CUstream_st*);

}  // namespace mchmc::detail
