#pragma once

// Weighted histograms that all chains add to. Counts are integers, so their order cannot matter.

#include "mchmc/cuda/core/value.hpp"

namespace mchmc::detail {

using Count = unsigned long long;

inline constexpr int kBins = 256;

/// Bins are even in z/(2 + |z|): they cover the whole line, and are 1/64 wide at z = 0.
template <class V>
MCHMC_FN V bin_of(V z) {
  using T = Scalar<V>;
  const V bin = T(kBins) / 2 * (T(1) + z / (T(2) + abs(z)));
  return select(bin > T(0), at_most(bin, T(kBins - 1)), V(0));
}

/// The inverse of bin_of.
inline double z_at_bin(double bin) {
  const double squeezed = 2 * bin / kBins - 1;
  return 2 * squeezed / (1 - abs(squeezed));
}

/// Weights are near 1. This keeps them from 2⁻¹² to 2¹⁸.
template <class V>
MCHMC_FN V count_of(V weight) {
  using T = Scalar<V>;
  return select(weight > T(0), at_most(weight * T(0x1p12) + T(0.5), T(0x1p30)), V(0));
}

/// Adds count·repeats to a bin. A pack overloads this, and adds its first `chains` lanes.
template <std::floating_point T>
MCHMC_FN void add_to_bin(Count* bins, T bin, T count, int repeats, int /*chains*/) {
  const Count added = Count(static_cast<unsigned>(count)) * repeats;
#ifdef __CUDA_ARCH__
  atomicAdd(bins + static_cast<int>(bin), added);
#else
  bins[static_cast<int>(bin)] += added;
#endif
}

}  // namespace mchmc::detail
