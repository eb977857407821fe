#pragma once

#include <vector>

namespace mchmc::detail {

/// A resumed run may watch fewer values than its checkpoint. Whatever loads figures of the watched
/// values then keeps some of them.
struct Narrowing {
  int saved_count = 0;    // of the watched values in the checkpoint
  std::vector<int> kept;  // the places among those of the values that are still watched
};

/// Where some of `count` values lie in a list of a weight and so many power sums, which is ordered
/// as PowerSumRows are. The weight comes first.
inline std::vector<int> places_in_sums(const std::vector<int>& values, int count, int powers) {
  std::vector<int> places = {0};
  places.reserve(1 + powers * values.size());
  for (int power = 0; power < powers; ++power) {
    for (const int value : values) {
      places.push_back(1 + power * count + value);
    }
  }
  return places;
}

}  // namespace mchmc::detail
