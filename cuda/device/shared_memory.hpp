#pragma once

// What the general kernel keeps in shared memory for a launch of many steps: the rows that steps
// touch, and the short arrays that they read.

#include <cstddef>

#include "cuda/chain/chain.hpp"
#include "cuda/device/threads.hpp"

namespace mchmc::detail {

/// Every device gives a block this much shared memory without a special request.
inline constexpr std::size_t kSharedBytesPerBlock = (48 << 10) - kBytesOfWarpTotals;

/// The length of each array that is copied to shared memory. One of length 0 stays in global
/// memory.
struct SharedMemoryUse {
  /// A longer array of constants is not copied.
  static constexpr int kLongestCopied = 256;

  int rows = 0;
  int reals = 0;
  int frame = 0;  // the centres, and as many inverse scales
  int scales = 0;
  int integers = 0;
  std::size_t bytes = 0;

  template <class T>
  static SharedMemoryUse of(const EnsembleView<T>& ensemble, ThreadLayout threads) {
    const auto if_short = [](int length) { return length <= kLongestCopied ? length : 0; };
    const PreconditionerView<T>& preconditioner = ensemble.constants.preconditioner;
    const bool is_diagonal = preconditioner.kind == PreconditionerKind::kDiagonal ||
                             preconditioner.kind == PreconditionerKind::kLowRank;
    SharedMemoryUse use = {.rows = ensemble.layout.stepped_row_count(),
                           .reals = if_short(ensemble.real_count),
                           .frame = if_short(ensemble.layout.reported.count),
                           .scales = is_diagonal ? if_short(preconditioner.dimension) : 0,
                           .integers = if_short(ensemble.integer_count)};
    const std::size_t tiles =
        static_cast<std::size_t>(use.rows) * threads.tiles_per_block() * ensemble.state.tile_width;
    use.bytes =
        sizeof(T) * (tiles + use.reals + 2 * use.frame + use.scales) + sizeof(int) * use.integers;
    return use.bytes <= kSharedBytesPerBlock ? use : SharedMemoryUse{};
  }
};

}  // namespace mchmc::detail
