#pragma once

// A density with its type erased: the entry points that were compiled for it.

#include <array>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <tuple>

#include "cuda/chain/operation.hpp"
#include "host/backend/hardware.hpp"
#include "targets/compiler/device/device_program.hpp"

namespace mchmc {
struct Control;
}  // namespace mchmc

namespace mchmc::detail {

struct TargetDefinition;

template <template <class> class Entry>
using ByPrecision = std::tuple<Entry<float>, Entry<double>>;

/// The CPU calls a density through these, once for a whole tile, so that the sampler is compiled
/// once for all densities. Every T* points to packs.
template <class T>
struct CpuDensity {
  void (*log_density)(const TargetData<T>&, T* x, T* workspace, T* gradient, T* result) = nullptr;
  void (*report)(const TargetData<T>&, T* x, T* workspace, T* values) = nullptr;
  void (*shape_start)(const TargetData<T>&, T* x, T* workspace) = nullptr;
};

/// The densities that are compiled with the library. Each group is a source of its own, so that
/// they compile side by side.
enum class DensityGroup {
  kBuiltins,  // in the order of BuiltinTargets
  kUsers,     // Interpreted, and then Supplied
  kOdes,      // Interpreted with the ODE solvers, which would crowd the registers of a GPU's others
};

/// Names one of those densities.
struct CatalogueKey {
  DensityGroup group;
  int index;
};

inline constexpr CatalogueKey kInterpretedKey = {DensityGroup::kUsers, 0};
inline constexpr CatalogueKey kSuppliedKey = {DensityGroup::kUsers, 1};
inline constexpr CatalogueKey kInterpretedWithOdesKey = {DensityGroup::kOdes, 0};

/// The general kernels find a density by its key, and a specialised one is compiled for its type.
struct CudaDensity {
  CatalogueKey key;
  std::string type_name;
};

/// A user's code for all chains at once, with its arrays as in Batch and DerivedBatch.
struct BatchedCalls {
  BackendKind backend;
  Precision precision;
  std::function<void(int chains, const void* positions, void* log_densities, void* gradients,
                     CUstream_st*)>
      evaluate;
  std::function<void(int chains, const void* positions, void* values, CUstream_st*)>
      derive;  // may be empty
  bool takes_any_number_of_chains = false;
};

/// Gives a model's generated kernels, and builds them if need be. It throws RunError if it cannot.
/// The control, which may be null, can cancel that.
using KernelMaker =
    std::function<std::shared_ptr<const LoopKernel>(Precision, InstructionSet, const Control*)>;

/// Entries that were not compiled are null.
struct CompiledDensity {
  bool reports_position = true;
  std::array<ByPrecision<CpuDensity>, kInstructionSets.size()> cpu;
  std::optional<CudaDensity> cuda;
  std::optional<BatchedCalls> batched = {};  // for the Supplied density
  // For the Interpreted density: its generated code for the CPU, and for a GPU.
  KernelMaker kernels = {};
  DeviceProgram (*device_program)(const TargetDefinition&, int lanes, Precision) = nullptr;
};

}  // namespace mchmc::detail
