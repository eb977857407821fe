#pragma once

#include "cuda/core/value.hpp"
#include "cuda/core/vector.hpp"

namespace mchmc::detail {

/// Adds the asymptotic series Σₖ cₖ/x^(2k + 1) to a value, and its derivative in x to a slope.
template <class V, int Terms>
MCHMC_FN Array<V, 2> plus_odd_series(V value, V slope, const Array<Scalar<V>, Terms>& coefficients,
                                     V inverse_x) {
  V power = inverse_x;
  MCHMC_UNROLL
  for (int k = 0; k < Terms; ++k) {
    value += coefficients[k] * power;
    slope -= static_cast<Scalar<V>>(2 * k + 1) * coefficients[k] * power * inverse_x;
    power *= square(inverse_x);
  }
  return {value, slope};
}

}  // namespace mchmc::detail
