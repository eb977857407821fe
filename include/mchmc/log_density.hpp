#pragma once

#include <functional>
#include <variant>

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
};

/// What to sample: by default the job's target, or else a model's function or a batched density.
using LogDensity = std::variant<std::monostate, std::function<void(Model&)>, BatchedDensity<float>,
                                BatchedDensity<double>>;

}  // namespace mchmc
