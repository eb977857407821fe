#pragma once

// The three functions of a float that every step calls, at a fraction of the cost of CUDA's own.
// As on the CPU, ln takes a subnormal number for zero.

#include "cuda/core/value.hpp"

namespace std {

/// The hardware's. It errs by 2 + 1.2|x| units of the last place, which is as if x had been
/// rounded.
__device__ __forceinline__ float exp(float x) {
  return __expf(x);
}

/// Where eˣ − 1 would cancel, seven terms of its series are enough.
__device__ __forceinline__ float expm1(float x) {
  constexpr float kReachOfSeries = 0.4F;
  const float high = 1.0F / 24 + x * (1.0F / 120 + x * (1.0F / 720 + x * (1.0F / 5040)));
  const float series = x + x * x * (0.5F + x * (1.0F / 6 + x * high));
  return abs(x) < kReachOfSeries ? series : exp(x) - 1;
}

__device__ __forceinline__ float log(float x) {
  return mchmc::detail::with_limits_of_log(x, mchmc::detail::quick_log(x));
}

}  // namespace std
