#pragma once

// Weighted histograms of the watched values, from which quantiles are estimated without storing
// draws. All chains add their thinned points (see observe.hpp) to one histogram for each value.
// Weights are rounded to integer counts, so the order of the additions cannot change a total.

#include "cuda/core/value.hpp"
#include "cuda/core/vector.hpp"

namespace mchmc::detail {

using Count = unsigned long long;

inline constexpr int kBins = 256;

/// The bin of z, a value less its centre and over its scale. Bins are evenly spaced in z/(2 + |z|),
/// so they cover the whole line, and are 1/64 wide at z = 0.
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

/// A weight in units of 2⁻¹², plus ½ so that truncating it rounds to the nearest count. Weights are
/// near 1, and counts represent those from 2⁻¹² to 2¹⁸.
template <class V>
MCHMC_FN V count_of(V weight) {
  using T = Scalar<V>;
  constexpr T kCountsPerWeight = 0x1p12;
  constexpr T kLargestCount = 0x1p30;
  return select(weight > T(0), at_most(weight * kCountsPerWeight + T(0.5), kLargestCount), V(0));
}

/// Takes a chain's thinned points to the histograms. add(i, bin, count, repeats) is called for each
/// watched value, and then end_point(). A pack specialises this, and adds to the bins at once.
///
/// On a GPU that would scatter atomics over memory. So a thinned point fills one slot of a log,
/// with a word for each value, and a second kernel bins the log in shared memory.
template <class V>
struct HistogramWriter {
  Vector<float> slot;
  int slot_rows;

  /// One word holds both: it is the count as a float, with the bin in place of its last 8 bits.
  MCHMC_FN void add(int i, V bin, V count, int repeats) const {
    const float whole = truncf(static_cast<float>(count)) * static_cast<float>(repeats);
    const auto bits = __builtin_bit_cast(unsigned, whole);
    slot[i] = __builtin_bit_cast(float, bits / kBins * kBins + static_cast<unsigned>(bin));
  }

  MCHMC_FN void end_point() { slot = slot.from(slot_rows); }
};

MCHMC_FN int logged_bin(float word) {
  return static_cast<int>(__builtin_bit_cast(unsigned, word) % kBins);
}

MCHMC_FN Count logged_count(float word) {
  return static_cast<Count>(
      __builtin_bit_cast(float, __builtin_bit_cast(unsigned, word) / kBins * kBins));
}

}  // namespace mchmc::detail
