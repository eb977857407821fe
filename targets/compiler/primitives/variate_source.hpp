#pragma once

#include <cstdint>

#include "cuda/core/vector.hpp"

namespace mchmc::detail {

/// The variates that follow from one key, by Philox. Every method is exact but for rounding, and
/// its time is bounded or grows as the logarithm of its arguments. An argument that is outside its
/// domain, or is not finite, gives NaN.
class VariateSource {
 public:
  /// The key is a whole number from 0 and below 2⁵³.
  explicit VariateSource(double key);

  /// Above 0 and below 1.
  double uniform();
  double normal();
  /// The logarithm, since the variate of a small shape underflows. The rate is 1.
  double log_of_gamma(double shape);
  double poisson(double rate);
  double binomial(double trials, double chance);
  /// An angle from −π to π, about 0.
  double von_mises(double concentration);

 private:
  /// For a shape of at least 1.
  double gamma(double shape);

  std::uint64_t key_;
  std::uint32_t uniforms_taken_ = 0;
  Array<std::uint32_t, 4> words_ = {};
};

}  // namespace mchmc::detail
