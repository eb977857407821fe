#include <thrust/execution_policy.h>
#include <thrust/for_each.h>
#include <thrust/iterator/counting_iterator.h>
#include <thrust/system_error.h>
#include <thrust/tabulate.h>

#include <algorithm>
#include <cstdint>
#include <string>

#include <mchmc/errors.hpp>
#include "cuda/device/across_chains.hpp"
#include "cuda/device/check.hpp"

namespace mchmc::detail {
namespace {

constexpr int kMaxPartials = 64;
constexpr int kThreadsPerBlock = 256;
/// A block bins as many values of a thinned point as fill a sector, so that it reads whole sectors
/// however narrow the tiles are.
constexpr int kValuesPerBlock = padded(1);

/// Each partial sum is of every `slots`-th tile. Adjacent threads take the chains of one tile, and
/// then the next product, whose row is mostly the next in memory.
template <class T>
__global__ void __launch_bounds__(kThreadsPerBlock)
    partial_sum_kernel(StateTable<T> state, ProductColumns products, Filter filter, int slots,
                       double* partials) {
  const int width = state.tile_width;
  const int index = blockIdx.x * kThreadsPerBlock + threadIdx.x;
  const int sum = index / width;
  const int slot = sum / products.count;
  double partial = 0;
  if (slot < slots) {
    const Product product = products[sum % products.count];
    for (int chain = slot * width + index % width; chain < state.chains; chain += slots * width) {
      partial += term_of<double>(
          product, filter, [&](int row) { return static_cast<double>(state.at(row, chain)); });
    }
  }
  for (int distance = 1; distance < width; distance *= 2) {
    partial += __shfl_xor_sync(~0U, partial, distance);
  }
  if (slot < slots && index % width == 0) {
    partials[sum] = partial;
  }
}

/// A block bins a few adjacent values, of every gridDim.y-th stretch of the log.
__global__ void __launch_bounds__(kThreadsPerBlock)
    binning_kernel(StateTable<float> log, int reported, Count* histograms) {
  __shared__ Count bins[kValuesPerBlock * kBins];
  const int first_value = blockIdx.x * kValuesPerBlock;
  const int values = min(kValuesPerBlock, reported - first_value);
  for (int i = threadIdx.x; i < values * kBins; i += kThreadsPerBlock) {
    bins[i] = 0;
  }
  __syncthreads();

  const int slots = log.row_count / padded(reported);
  const int words = kValuesPerBlock * log.tile_width;  // of one slot of one tile
  const int value = threadIdx.x % words / log.tile_width;
  const int pieces_at_once = kThreadsPerBlock / words;
  for (int piece = blockIdx.y * pieces_at_once + threadIdx.x / words; piece < log.tiles() * slots;
       piece += gridDim.y * pieces_at_once) {
    const int chain = piece / slots * log.tile_width + threadIdx.x % log.tile_width;
    if (value < values && chain < log.chains) {
      const float word = log.at(piece % slots * padded(reported) + first_value + value, chain);
      atomicAdd(&bins[value * kBins + logged_bin(word)], logged_count(word));
    }
  }
  __syncthreads();

  for (int i = threadIdx.x; i < values * kBins; i += kThreadsPerBlock) {
    atomicAdd(&histograms[static_cast<std::size_t>(first_value) * kBins + i], bins[i]);
  }
}

struct TotalOfPartials {
  const double* partials;
  int count;
  int slots;

  __device__ double operator()(int which) const {
    double total = 0;
    for (int slot = 0; slot < slots; ++slot) {
      total += partials[slot * count + which];
    }
    return total;
  }
};

template <class T>
struct Gather {
  StateTable<T> state;
  const int* rows;
  int row_count;
  const int* chains;

  __device__ double operator()(std::int64_t index) const {
    return state.at(rows[index % row_count], chains[index / row_count]);
  }
};

/// Copies between rows of the state and values that run chain after chain. It copies into the state
/// if the values are const, and else out of it.
template <class T, class Outside>
struct Copy {
  StateTable<T> state;
  Rows rows;
  Outside* values;

  __device__ void operator()(std::int64_t index) const {
    T& inside =
        state.at(rows[static_cast<int>(index % rows.count)], static_cast<int>(index / rows.count));
    if constexpr (std::is_const_v<Outside>) {
      inside = static_cast<T>(values[index]);
    } else {
      values[index] = inside;
    }
  }
};

/// Calls work(policy), and turns Thrust's exceptions into ours.
template <class Work>
void on_stream(cudaStream_t stream, Work work) {
  try {
    work(thrust::cuda::par_nosync.on(stream));
  } catch (const thrust::system_error& error) {
    throw RunError(std::string("CUDA failed to work across chains: ") + error.what());
  }
}

template <class T, class Outside>
void copy(const AcrossChains<T>& across, Rows rows, Outside* values) {
  on_stream(across.stream, [&](auto policy) {
    thrust::for_each_n(policy, thrust::counting_iterator<std::int64_t>(0),
                       std::int64_t{rows.count} * across.state.chains,
                       Copy<T, Outside>{across.state, rows, values});
  });
}

}  // namespace

template <class T>
int AcrossChains<T>::partials_per_product() const {
  return std::min(state.tiles(), kMaxPartials);
}

// Two passes, because reduce_by_key does not promise the order of its additions.
template <class T>
void AcrossChains<T>::sum(ProductColumns products, Filter filter, double* partials,
                          double* totals) const {
  const int slots = partials_per_product();
  const int threads = products.count * slots * state.tile_width;
  partial_sum_kernel<<<(threads + kThreadsPerBlock - 1) / kThreadsPerBlock, kThreadsPerBlock, 0,
                       stream>>>(state, products, filter, slots, partials);
  check_cuda(cudaGetLastError(), "launch a kernel");
  on_stream(stream, [&](auto policy) {
    thrust::tabulate(policy, totals, totals + products.count,
                     TotalOfPartials{partials, products.count, slots});
  });
}

template <class T>
void AcrossChains<T>::gather(const int* rows, int row_count, const int* chains, int chain_count,
                             double* values) const {
  on_stream(stream, [&](auto policy) {
    thrust::tabulate(policy, values, values + std::int64_t{row_count} * chain_count,
                     Gather<T>{state, rows, row_count, chains});
  });
}

template <class T>
void AcrossChains<T>::scatter(Rows rows, const double* values) const {
  copy(*this, rows, values);
}

template <class T>
void AcrossChains<T>::copy_in(Rows rows, const T* values) const {
  copy(*this, rows, values);
}

template <class T>
void AcrossChains<T>::copy_out(Rows rows, T* values) const {
  copy(*this, rows, values);
}

void bin_logged_points(const StateTable<float>& log, int reported, Count* histograms,
                       cudaStream_t stream) {
  // A block should read far more words than it has bins.
  constexpr std::size_t kWordsPerBin = 16;
  constexpr std::size_t kWordsPerBlock = kWordsPerBin * kValuesPerBlock * kBins;
  constexpr std::size_t kMostStretches = 1024;
  const int groups = padded(reported) / kValuesPerBlock;
  const auto stretches =
      std::clamp<std::size_t>(log.size() / groups / kWordsPerBlock, 1, kMostStretches);
  binning_kernel<<<dim3(groups, stretches), kThreadsPerBlock, 0, stream>>>(log, reported,
                                                                           histograms);
  check_cuda(cudaGetLastError(), "launch a kernel");
}

cudaError_t load_kernels() {
  cudaFuncAttributes attributes{};
  return cudaFuncGetAttributes(&attributes, binning_kernel);
}

template struct AcrossChains<float>;
template struct AcrossChains<double>;

}  // namespace mchmc::detail
