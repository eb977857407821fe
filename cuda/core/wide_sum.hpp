#pragma once

// Long sums that keep their digits. One running float loses a part in 10⁷ of the total so far at
// every term, so terms are added in short blocks, and the blocks in twice the precision.

#include "cuda/core/value.hpp"

namespace mchmc::detail {

/// The terms that are added up before they join a WideSum.
inline constexpr int kTermsPerBlock = 64;

/// A sum that also adds up its own rounding errors (Knuth's two-sum). It needs no double, which is
/// slow on most GPUs and would halve a CPU's lanes.
template <class V>
class WideSum {
 public:
  MCHMC_FN explicit WideSum(V first) : rounded_(first), lost_(0) {}
  MCHMC_FN WideSum(V rounded, V lost) : rounded_(rounded), lost_(lost) {}

  MCHMC_FN V rounded() const { return rounded_; }
  MCHMC_FN V lost() const { return lost_; }

  MCHMC_FN void add(V term) {
    const V next = rounded_ + term;
    const V taken = next - rounded_;
    lost_ += (rounded_ - (next - taken)) + (term - taken);
    rounded_ = next;
  }

  /// The result has the same bits whichever of the two is added to the other.
  MCHMC_FN void operator+=(const WideSum& other) {
    lost_ += other.lost_;
    add(other.rounded_);
  }

  /// Once the sum is infinite, lost_ is NaN, so it is left out.
  MCHMC_FN V value() const { return select(is_finite(rounded_), rounded_ + lost_, rounded_); }

 private:
  V rounded_;
  V lost_;
};

}  // namespace mchmc::detail
