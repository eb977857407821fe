#pragma once

#include <type_traits>

#include "cuda/core/portability.hpp"

namespace mchmc::detail {

/// Rounds a count of floats up so that they fill whole sectors of a GPU's memory.
MCHMC_FN constexpr int padded(int count) {
  constexpr int kFloatsPerSector = 8;
  return (count + kFloatsPerSector - 1) / kFloatsPerSector * kFloatsPerSector;
}

/// std::array for device code.
template <class V, int N>
struct Array {
  V items[N];

  MCHMC_FN constexpr V& operator[](int i) { return items[i]; }
  MCHMC_FN constexpr const V& operator[](int i) const { return items[i]; }

  MCHMC_FN Array& operator+=(const Array& other) {
    MCHMC_UNROLL
    for (int i = 0; i < N; ++i) {
      items[i] += other[i];
    }
    return *this;
  }
};

/// Four adjacent numbers, which a GPU loads at once.
template <class T>
struct alignas(4 * sizeof(T)) Quad : Array<T, 4> {};

/// A view of one chain's vector. On a GPU the chains of a tile interleave, hence the stride. On the
/// CPU a pack spans its whole tile, so the entries are adjacent and the stride is not used.
template <class V>
struct Vector {
  V* first;
  int stride = 1;

  MCHMC_FN V& operator[](int i) const {
    if constexpr (std::is_floating_point_v<V>) {
      const int offset = i * stride;
      return first[offset];
    } else {
      return first[i];
    }
  }

  MCHMC_FN Vector from(int i) const { return {&(*this)[i], stride}; }
};

}  // namespace mchmc::detail
