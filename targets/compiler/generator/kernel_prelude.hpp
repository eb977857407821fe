#pragma once

// What generated kernels are compiled with. The library holds this text, with that of the headers
// that it includes, so a user needs only a compiler. MCHMC_SCALAR is float or double.

#include "cuda/chain/density.hpp"
#include "cuda/core/matrix_product.hpp"
#include "cuda/core/wide_sum.hpp"
#include "targets/compiler/generator/block_sums.hpp"
#include "targets/compiler/generator/kernel_pack.hpp"
#include "targets/compiler/ode/integrate.hpp"

namespace mchmc::detail::generated {

using V = KernelPack;
using T = Scalar<V>;

/// The rows of a loop, kTermsPerBlock at a time.
template <bool IsBackward>
struct RowBlock {
  int rows;
  int begin;
  int end = 0;

  MCHMC_FN explicit RowBlock(int count)
      : rows(count), begin(IsBackward ? (count - 1) / kTermsPerBlock * kTermsPerBlock : 0) {
    find_end();
  }

  MCHMC_FN bool exists() const { return begin >= 0 && begin < rows; }
  MCHMC_FN void advance() {
    begin += IsBackward ? -kTermsPerBlock : kTermsPerBlock;
    find_end();
  }

  MCHMC_FN void find_end() { end = rows - begin < kTermsPerBlock ? rows : begin + kTermsPerBlock; }

  MCHMC_FN Matrix<T> of(const T* matrix, int columns) const {
    return Matrix<T>::by_rows(matrix + begin * columns, end - begin, columns);
  }
};

template <int Columns>
MCHMC_OUTLINED void row_products(RowBlock<false> block, const T* matrix, V* factors, V* products) {
  multiply(Solo(), block.of(matrix, Columns), Vector<V>{factors},
           [&](int i, V value) { products[i] = value; });
}

template <int Columns>
MCHMC_OUTLINED void add_column_products(RowBlock<false> block, const T* matrix, V* sums,
                                        V* factors) {
  multiply(Solo(), block.of(matrix, Columns).transposed(), Vector<V>{factors},
           [&](int j, V value) { sums[j] += value; });
}

/// Its LoopKernel.
template <auto Loop>
void as_kernel(const int* arguments, const int* integers, const void* reals, void* position,
               void* work, void* output, void* total) {
  WideSum<V> sum = *static_cast<WideSum<V>*>(total);
  Loop(arguments, integers, static_cast<const T*>(reals), static_cast<V*>(position),
       static_cast<V*>(work), static_cast<V*>(output), sum);
  *static_cast<WideSum<V>*>(total) = sum;
}

}  // namespace mchmc::detail::generated

#define MCHMC_LOOP(name)                                                                     \
  MCHMC_FN void name(const int* arguments, const int* integers, const T* reals, V* position, \
                     V* work, V* output, WideSum<V>& total)

#define MCHMC_KERNELS(...)                                                   \
  extern "C" [[gnu::visibility("default")]] const LoopKernel* mchmc_kernels( \
      const LibraryFunctions<T>* functions) {                                \
    static constexpr LoopKernel kKernels[] = {__VA_ARGS__};                  \
    library_functions = functions;                                           \
    return kKernels;                                                         \
  }
