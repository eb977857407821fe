#pragma once

// Telling which parameters have a prior. One has if the variate of a distribution depends on it, or
// a term of ln p does so outside any distribution, since that may be a prior written by hand.

#include <mchmc/kit/value.hpp>

namespace mchmc::detail {

/// It lives for one call of a distribution's density. Those within another count for nothing.
class DensityCall {
 public:
  explicit DensityCall(const Value& variate);
  /// For a variate that is known.
  DensityCall() { ++depth; }
  ~DensityCall() { --depth; }
  DensityCall(const DensityCall&) = delete;
  DensityCall& operator=(const DensityCall&) = delete;

  static bool is_under_way() { return depth > 0; }

 private:
  static inline thread_local int depth = 0;
};

/// Sets Node::has_prior in all that the value depends on, but not by way of a distribution.
void mark_as_having_prior(const Value& value);

}  // namespace mchmc::detail
