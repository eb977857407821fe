#pragma once

// The CPU's value type: one SIMD register, with a chain in each lane.
//
// A file that includes this is compiled once for each instruction set, named by MCHMC_ISA. All that
// it defines lives in a namespace of that name, so the linker cannot mix the copies.

#include <xsimd/xsimd.hpp>

#include "cuda/chain/histogram.hpp"
#include "cuda/core/quick_math.hpp"
#include "cuda/core/value.hpp"
#include "host/backend/cpu/instruction_set.hpp"

namespace mchmc::detail {
inline namespace MCHMC_ISA {

inline constexpr InstructionSet kThisInstructionSet = InstructionSet::MCHMC_ISA;

template <class T>
struct PackMask {
  xsimd::batch_bool<T> lanes;

  MCHMC_FN friend PackMask operator!(PackMask mask) { return {!mask.lanes}; }
  MCHMC_FN friend PackMask operator&&(PackMask a, PackMask b) { return {a.lanes & b.lanes}; }
  MCHMC_FN friend PackMask operator||(PackMask a, PackMask b) { return {a.lanes | b.lanes}; }
  MCHMC_FN friend bool any(PackMask mask) { return xsimd::any(mask.lanes); }
};

/// No lane's result depends on another lane, so a chain's bits do not depend on its neighbours.
template <class T>
struct Pack {
  using Scalar = T;
  using Batch = xsimd::batch<T>;
  static constexpr int kLanes = Batch::size;

  Batch lanes;

  Pack() = default;
  MCHMC_FN Pack(T value) : lanes(value) {}
  MCHMC_FN explicit Pack(Batch batch) : lanes(batch) {}

  MCHMC_FN Pack& operator+=(Pack other) {
    *this = *this + other;
    return *this;
  }

  MCHMC_FN Pack& operator-=(Pack other) {
    *this = *this - other;
    return *this;
  }

  MCHMC_FN Pack& operator*=(Pack other) {
    *this = *this * other;
    return *this;
  }

  MCHMC_FN friend Pack operator-(Pack a) { return Pack(-a.lanes); }
  MCHMC_FN friend Pack operator+(Pack a, Pack b) { return Pack(a.lanes + b.lanes); }
  MCHMC_FN friend Pack operator-(Pack a, Pack b) { return Pack(a.lanes - b.lanes); }
  MCHMC_FN friend Pack operator*(Pack a, Pack b) { return Pack(a.lanes * b.lanes); }
  MCHMC_FN friend Pack operator/(Pack a, Pack b) { return Pack(a.lanes / b.lanes); }

  MCHMC_FN friend PackMask<T> operator<(Pack a, Pack b) { return {a.lanes < b.lanes}; }
  MCHMC_FN friend PackMask<T> operator<=(Pack a, Pack b) { return {a.lanes <= b.lanes}; }
  MCHMC_FN friend PackMask<T> operator>(Pack a, Pack b) { return b < a; }
  MCHMC_FN friend PackMask<T> operator>=(Pack a, Pack b) { return b <= a; }

  MCHMC_FN friend Pack select(PackMask<T> mask, Pack if_true, Pack if_false) {
    return Pack(xsimd::select(mask.lanes, if_true.lanes, if_false.lanes));
  }

  MCHMC_FN friend Pack abs(Pack a) { return Pack(xsimd::abs(a.lanes)); }
  MCHMC_FN friend Pack sqrt(Pack a) { return Pack(xsimd::sqrt(a.lanes)); }
  MCHMC_FN friend Pack exp(Pack a) {
    if constexpr (kIsFloat<T>) {
      return __builtin_bit_cast(Pack, quick_exp(__builtin_bit_cast(Floats, a)));
    } else {
      return Pack(xsimd::exp(a.lanes));
    }
  }

  MCHMC_FN friend Pack expm1(Pack a) { return Pack(xsimd::expm1(a.lanes)); }
  MCHMC_FN friend Pack log(Pack a) { return Pack(xsimd::log(a.lanes)); }
  MCHMC_FN friend Pack log_of_positive(Pack a) {
    if constexpr (kIsFloat<T>) {
      return __builtin_bit_cast(Pack, quick_log(__builtin_bit_cast(Floats, a)));
    } else {
      return log(a);
    }
  }

  MCHMC_FN friend Pack log1p(Pack a) { return Pack(xsimd::log1p(a.lanes)); }
  MCHMC_FN friend Pack sin(Pack a) { return Pack(xsimd::sin(a.lanes)); }
  MCHMC_FN friend Pack cos(Pack a) { return Pack(xsimd::cos(a.lanes)); }
  MCHMC_FN friend Pack atan(Pack a) { return Pack(xsimd::atan(a.lanes)); }
  MCHMC_FN friend Pack floor(Pack a) { return Pack(xsimd::floor(a.lanes)); }
  MCHMC_FN friend Pack erf(Pack a) { return Pack(xsimd::erf(a.lanes)); }
};

}  // namespace MCHMC_ISA

template <class T>
struct HistogramWriter<Pack<T>> {
  Count* histograms;  // of this thread
  int chains;         // lanes from this one on only fill up the last tile

  MCHMC_FN void add(int i, Pack<T> bin, Pack<T> count, int repeats) const {
    T lane_bins[Pack<T>::kLanes];
    T lane_counts[Pack<T>::kLanes];
    bin.lanes.store_unaligned(lane_bins);
    count.lanes.store_unaligned(lane_counts);
    Count* bins = histograms + static_cast<std::size_t>(i) * kBins;
    for (int lane = 0; lane < Pack<T>::kLanes && lane < chains; ++lane) {
      bins[static_cast<int>(lane_bins[lane])] +=
          Count{static_cast<unsigned>(lane_counts[lane])} * repeats;
    }
  }

  MCHMC_FN static void end_point() {}
};

}  // namespace mchmc::detail
