#pragma once

#include <functional>
#include <variant>
#include <vector>

#include <mchmc/compiled_model.hpp>
#include <mchmc/variables.hpp>

struct CUstream_st;

namespace mchmc {

class Model;

/// A cudaStream_t.
using CudaStream = CUstream_st*;

/// The positions of all chains, and room for the density there. T is float or double.
template <class T>
struct Batch {
  int chains;
  int dimension;
  const T* positions;  // chain after chain
  T* log_densities;    // one a chain, up to a constant; NaN or −∞ outside the support
  T* gradients;        // laid out like the positions
  CudaStream stream;   // for device memory: order all work on it, and do not wait
};

/// The positions of all chains, and room for the values that are derived from them.
template <class T>
struct DerivedBatch {
  int chains;
  int dimension;
  const T* positions;  // chain after chain
  int count;           // of derived values, for one chain
  T* values;           // chain after chain, and within a chain in the order of the variables
  CudaStream stream;
};

/// Where arrays lie: in main memory, or in a GPU's.
enum class Memory { kHost, kDevice };

/// A density whose gradient you compute, for all chains at once. T sets the run's precision, and
/// the memory its back end. `evaluate` is called from the thread that runs the chains, and may
/// throw.
template <class T>
struct BatchedDensity {
  int dimension = 0;
  Memory memory = Memory::kHost;
  std::function<void(const Batch<T>&)> evaluate;

  /// Names the coordinates, in their order. By default they are one vector, `x`.
  std::vector<VariableInfo> variables = {};

  /// Further variables to report. `derive` computes them, once after each move.
  std::vector<VariableInfo> derived = {};
  std::function<void(const DerivedBatch<T>&)> derive = {};

  /// Roughly the arithmetic operations of one chain's gradient, if you know them. The dearer it is,
  /// the sooner a dense preconditioner pays.
  double cost = 0;

  /// Whether tempering that turns itself on may add thousands of chains. Otherwise a batch has no
  /// more than the job began with, or 256.
  bool takes_any_number_of_chains = false;
};

/// What to sample: by default the job's target, or else a model's function, a batched density, a
/// compiled model or its source. If the job has data, a compiled model runs on that in place of its
/// own.
using LogDensity = std::variant<std::monostate, std::function<void(Model&)>, BatchedDensity<float>,
                                BatchedDensity<double>, CompiledModel, ModelSource>;

}  // namespace mchmc
