#pragma once

// Device work that crosses chains. Every pointer is to device memory, and nothing here waits.

#include <cuda_runtime_api.h>

#include "cuda/chain/product.hpp"

namespace mchmc::detail {

/// Products, with each member in an array of its own so that a warp's reads are adjacent. The left
/// factors come first, and then the right ones.
struct ProductColumns {
  const int* rows;
  const double* shifts;
  int count;

  MCHMC_FN Product operator[](int i) const {
    return {{rows[i], shifts[i]}, {rows[count + i], shifts[count + i]}};
  }
};

template <class T>
struct AcrossChains {
  StateTable<T> state;
  cudaStream_t stream;

  /// How many partial sums `sum` needs room for, for each product.
  int partials_per_product() const;

  /// totals[i] = Σ over chains of products[i], added in double and in a fixed order.
  void sum(ProductColumns products, Filter filter, double* partials, double* totals) const;

  /// values[c·row_count + r] = the value of chains[c] in rows[r].
  void gather(const int* rows, int row_count, const int* chains, int chain_count,
              double* values) const;

  /// The value of chain c in rows[r] becomes values[c·rows.count + r].
  void scatter(Rows rows, const double* values) const;

  /// copy_in is scatter for values of the state's own precision, and copy_out is its inverse.
  void copy_in(Rows rows, const T* values) const;
  void copy_out(Rows rows, T* values) const;
};

/// Adds a log of thinned points to the histograms. HistogramWriter must have filled every slot.
void bin_logged_points(const StateTable<float>& log, int reported, Count* histograms,
                       cudaStream_t stream);

/// Whether the driver can run this build's kernels on the current device, or why not.
cudaError_t load_kernels();

}  // namespace mchmc::detail
