#include <thrust/execution_policy.h>
#include <thrust/for_each.h>
#include <thrust/iterator/counting_iterator.h>
#include <thrust/reduce.h>
#include <thrust/system_error.h>
#include <thrust/tabulate.h>

#include <algorithm>
#include <cstdint>
#include <string>

#include "mchmc/cuda/device/across_chains.hpp"
#include "mchmc/errors.hpp"

namespace mchmc::detail {
namespace {

constexpr int kMaxPartials = 128;

/// Adds every `slots`-th chain, so that adjacent threads read adjacent chains.
template <class T>
struct PartialSum {
  StateTable<T> state;
  const Product* products;
  Filter filter;
  int slots;

  __device__ double operator()(std::int64_t index) const {
    const Product product = products[index / slots];
    double partial = 0;
    for (int chain = static_cast<int>(index % slots); chain < state.chains; chain += slots) {
      partial += term_of<double>(
          product, filter, [&](int row) { return static_cast<double>(state.at(row, chain)); });
    }
    return partial;
  }
};

struct TotalOfPartials {
  const double* partials;
  int slots;

  __device__ double operator()(std::int64_t product) const {
    const double* first = partials + product * slots;
    return thrust::reduce(thrust::seq, first, first + slots, 0.0);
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

/// Between rows of the state and values that run chain after chain: into the state, if the values
/// are const.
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
  return std::min(state.chains, kMaxPartials);
}

// Two tabulations, because reduce_by_key does not promise the order of its additions.
template <class T>
void AcrossChains<T>::sum(const Product* products, int count, Filter filter, double* partials,
                          double* totals) const {
  const int slots = partials_per_product();
  on_stream(stream, [&](auto policy) {
    thrust::tabulate(policy, partials, partials + std::int64_t{count} * slots,
                     PartialSum<T>{state, products, filter, slots});
    thrust::tabulate(policy, totals, totals + count, TotalOfPartials{partials, slots});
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

template struct AcrossChains<float>;
template struct AcrossChains<double>;

}  // namespace mchmc::detail
