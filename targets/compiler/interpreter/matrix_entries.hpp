#pragma once

#include "cuda/core/value.hpp"
#include "cuda/core/vector.hpp"

namespace mchmc::detail {

/// A chain's own matrix.
template <class V>
struct MatrixEntries {
  Vector<V> first;
  int row_stride;
  int column_stride;

  MCHMC_FN int offset(int i, int j) const { return i * row_stride + j * column_stride; }
  MCHMC_FN V& operator()(int i, int j) const { return first[offset(i, j)]; }
};

/// That, or constants with its strides.
template <class V>
struct MatrixSource {
  const Scalar<V>* constants;
  MatrixEntries<V> entries;

  MCHMC_FN V operator()(int i, int j) const {
    return constants != nullptr ? V(constants[entries.offset(i, j)]) : entries(i, j);
  }
};

}  // namespace mchmc::detail
