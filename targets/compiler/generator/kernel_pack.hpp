#pragma once

// The value type of generated code. It is laid out like the library's Pack, but rests on the
// compiler's own vectors: users need not have xsimd, and its headers take seconds to compile.

#include "cuda/core/quick_math.hpp"
#include "cuda/core/value.hpp"
#include "targets/compiler/generator/library_functions.hpp"

namespace mchmc::detail::generated {

inline const LibraryFunctions<MCHMC_SCALAR>* library_functions = nullptr;

using Lanes [[gnu::vector_size(kVectorBytes)]] = MCHMC_SCALAR;
using LaneBits = decltype(Lanes() < Lanes());
inline constexpr int kLanes = kVectorBytes / sizeof(MCHMC_SCALAR);

struct KernelMask {
  LaneBits lanes;

  MCHMC_FN friend KernelMask operator!(KernelMask mask) { return {~mask.lanes}; }
  MCHMC_FN friend KernelMask operator&&(KernelMask a, KernelMask b) { return {a.lanes & b.lanes}; }
  MCHMC_FN friend KernelMask operator||(KernelMask a, KernelMask b) { return {a.lanes | b.lanes}; }

  MCHMC_FN friend bool any(KernelMask mask) {
    using Words [[gnu::vector_size(kVectorBytes)]] = std::uint64_t;
    const auto words = Words(mask.lanes);
    std::uint64_t bits = 0;
    MCHMC_UNROLL
    for (std::size_t word = 0; word < kVectorBytes / sizeof(bits); ++word) {
      bits |= words[word];
    }
    return bits != 0;
  }
};

struct KernelPack {
  using Scalar = MCHMC_SCALAR;

  Lanes lanes;

  KernelPack() = default;
  MCHMC_FN KernelPack(Scalar value) : lanes(value - Lanes()) {}
  MCHMC_FN explicit KernelPack(Lanes values) : lanes(values) {}

  MCHMC_FN void operator+=(KernelPack other) { lanes += other.lanes; }
  MCHMC_FN void operator-=(KernelPack other) { lanes -= other.lanes; }
  MCHMC_FN void operator*=(KernelPack other) { lanes *= other.lanes; }

  MCHMC_FN friend KernelPack operator-(KernelPack a) { return KernelPack(-a.lanes); }
  MCHMC_FN friend KernelPack operator+(KernelPack a, KernelPack b) {
    return KernelPack(a.lanes + b.lanes);
  }
  MCHMC_FN friend KernelPack operator-(KernelPack a, KernelPack b) {
    return KernelPack(a.lanes - b.lanes);
  }
  MCHMC_FN friend KernelPack operator*(KernelPack a, KernelPack b) {
    return KernelPack(a.lanes * b.lanes);
  }
  MCHMC_FN friend KernelPack operator/(KernelPack a, KernelPack b) {
    return KernelPack(a.lanes / b.lanes);
  }

  MCHMC_FN friend KernelMask operator<(KernelPack a, KernelPack b) { return {a.lanes < b.lanes}; }
  MCHMC_FN friend KernelMask operator<=(KernelPack a, KernelPack b) { return {a.lanes <= b.lanes}; }
  MCHMC_FN friend KernelMask operator>(KernelPack a, KernelPack b) { return b < a; }
  MCHMC_FN friend KernelMask operator>=(KernelPack a, KernelPack b) { return b <= a; }

  MCHMC_FN friend KernelPack select(KernelMask mask, KernelPack if_true, KernelPack if_false) {
    return KernelPack(mask.lanes ? if_true.lanes : if_false.lanes);
  }
};

MCHMC_FN KernelPack abs(KernelPack a) {
  return KernelPack(Lanes(LaneBits(a.lanes) & ~LaneBits(-Lanes())));
}

MCHMC_FN KernelPack sqrt(KernelPack a) {
  MCHMC_UNROLL
  for (int lane = 0; lane < kLanes; ++lane) {
    a.lanes[lane] = std::sqrt(a.lanes[lane]);
  }
  return a;
}

/// It is const, so that the compiler can merge equal calls and drop unused ones.
[[gnu::noinline, gnu::const]] inline KernelPack in_library(
    LibraryFunctions<MCHMC_SCALAR>::Function LibraryFunctions<MCHMC_SCALAR>::*function,
    KernelPack a) {
  (library_functions->*function)(reinterpret_cast<MCHMC_SCALAR*>(&a));
  return a;
}

using Functions = LibraryFunctions<MCHMC_SCALAR>;

MCHMC_FN KernelPack exp(KernelPack a) {
  if constexpr (kIsFloat<MCHMC_SCALAR>) {
    return KernelPack(Lanes(quick_exp(Floats(a.lanes))));
  }
  return in_library(&Functions::exp, a);
}

MCHMC_FN Floats floats_of(KernelPack a) {
  return Floats(a.lanes);
}

MCHMC_FN KernelPack log(KernelPack a) {
  if constexpr (kIsFloat<MCHMC_SCALAR>) {
    return with_limits_of_log(a, KernelPack(Lanes(quick_log(floats_of(a)))));
  }
  return in_library(&Functions::log, a);
}

MCHMC_FN KernelPack log1p(KernelPack a) {
  if constexpr (kIsFloat<MCHMC_SCALAR>) {
    return with_limits_of_log(1 + a, KernelPack(Lanes(quick_log1p(floats_of(a)))));
  }
  return in_library(&Functions::log1p, a);
}

MCHMC_FN KernelPack expm1(KernelPack a) {
  return in_library(&Functions::expm1, a);
}
MCHMC_FN KernelPack sin(KernelPack a) {
  return in_library(&Functions::sin, a);
}
MCHMC_FN KernelPack cos(KernelPack a) {
  return in_library(&Functions::cos, a);
}
MCHMC_FN KernelPack atan(KernelPack a) {
  return in_library(&Functions::atan, a);
}
MCHMC_FN KernelPack erf(KernelPack a) {
  return in_library(&Functions::erf, a);
}
MCHMC_FN KernelPack floor(KernelPack a) {
  return in_library(&Functions::floor, a);
}

}  // namespace mchmc::detail::generated
