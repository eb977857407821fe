#pragma once

// Both sides of the pointer through which the CPU's sampler calls a density.

#include "host/backend/compiled_density.hpp"
#include "host/backend/cpu/pack.hpp"

namespace mchmc::detail {
inline namespace MCHMC_ISA {

template <class T>
MCHMC_FN Vector<Pack<T>> as_packs(T* lanes) {
  return {reinterpret_cast<Pack<T>*>(lanes)};
}

template <class T>
MCHMC_FN T* as_lanes(Vector<Pack<T>> packs) {
  return reinterpret_cast<T*>(packs.first);
}

template <Density D, class T>
struct PackEntryPoints {
  MCHMC_FN static Point<Pack<T>, Solo> point(const TargetData<T>& data, T* x, T* workspace) {
    return {Solo{}, data, as_packs(x), as_packs(workspace)};
  }

  [[gnu::flatten]] static void log_density(const TargetData<T>& data, T* x, T* workspace,
                                           T* gradient, T* result) {
    as_packs(result)[0] = D::log_density(point(data, x, workspace), as_packs(gradient));
  }

  [[gnu::flatten]] static void report(const TargetData<T>& data, T* x, T* workspace, T* values) {
    Completed<D>::report(point(data, x, workspace), as_packs(values));
  }

  [[gnu::flatten]] static void shape_start(const TargetData<T>& data, T* x, T* workspace) {
    Completed<D>::shape_start(point(data, x, workspace));
  }

  static constexpr CpuDensity<T> kTable = {log_density, report, shape_start};
};

/// A density's entry points for the instruction set that this file is compiled for.
template <Density D>
inline constexpr ByPrecision<CpuDensity> kCpuDensity = {PackEntryPoints<D, float>::kTable,
                                                        PackEntryPoints<D, double>::kTable};

/// Makes entry points look like a completed density again.
template <class T>
struct IndirectDensity {
  CpuDensity<T> entries;

  MCHMC_FN Pack<T> log_density(Point<Pack<T>, Solo> at, Vector<Pack<T>> gradient) const {
    Pack<T> result;
    entries.log_density(at.data, as_lanes(at.x), as_lanes(at.workspace), as_lanes(gradient),
                        as_lanes<T>({&result}));
    return result;
  }

  MCHMC_FN void report(Point<Pack<T>, Solo> at, Vector<Pack<T>> values) const {
    entries.report(at.data, as_lanes(at.x), as_lanes(at.workspace), as_lanes(values));
  }

  MCHMC_FN void shape_start(Point<Pack<T>, Solo> at) const {
    entries.shape_start(at.data, as_lanes(at.x), as_lanes(at.workspace));
  }
};

}  // namespace MCHMC_ISA
}  // namespace mchmc::detail
