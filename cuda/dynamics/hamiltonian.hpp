#pragma once

#include "mchmc/cuda/core/value.hpp"

namespace mchmc::detail {

/// Measured by arc length, the isotropic Hamiltonians all move alike. They differ in the divisor D
/// of the kick and in the weight w = p^weight_exponent of a point.
struct Hamiltonian {
  Real divisor;
  Real weight_exponent;

  /// Kinetic energy |Π|^q/q, which is ln |Π| at q = 0. It needs q < (dimension + 1)/2.
  static constexpr Hamiltonian power_law(double q, int dimension) {
    return {.divisor = dimension - q, .weight_exponent = (1 - q) / (dimension - q)};
  }
};

/// Keeps sums of weighted powers finite in float. Only chains that are still falling towards the
/// mass come near it.
inline constexpr double kLargestLogWeight = 30;

/// The weight of a point whose ln p is `excess` above the reference that all chains share.
template <class V>
MCHMC_FN V weight_of(const Hamiltonian& hamiltonian, V excess) {
  using T = Scalar<V>;
  return exp(at_most(hamiltonian.weight_exponent.as<T>() * excess, T(kLargestLogWeight)));
}

}  // namespace mchmc::detail
