#pragma once

namespace mchmc::detail {

/// What one gradient takes. The target states it, and it is the same however that is computed.
/// The choice of a preconditioner, the length of a launch and the lanes of a GPU follow from it.
struct Cost {
  double operations = 0;
  double data_values = 0;  // that it reads, and that all chains share
  double in_one_lane = 0;  // those operations that a GPU's lanes cannot share out

  /// A few operations for each coordinate, and a multiplication and an addition for each value of
  /// data and each intermediate one.
  static Cost of_one_pass(int dimension, double data_values = 0, double intermediate_values = 0) {
    constexpr double kOperationsPerCoordinate = 4;
    return {kOperationsPerCoordinate * dimension + 2 * (data_values + intermediate_values),
            data_values};
  }
};

}  // namespace mchmc::detail
