#pragma once

// The ensemble's whole state is one table, with a column for each chain. This file names its rows.
// First come single numbers, such as ln p and the tallies that tuning reads. Then come vectors,
// such as the position, the direction and the gradient, and last the sums that give the moments.

#include "cuda/core/vector.hpp"

namespace mchmc::detail {

struct Rows {
  int first = 0;
  int count = 0;

  MCHMC_FN constexpr int operator[](int i) const { return first + i; }

  /// One of `parts` equal parts.
  MCHMC_FN constexpr Rows part(int index, int parts) const {
    return {first + index * (count / parts), count / parts};
  }
};

/// The first rows hold one number each. A move is what is kept or undone as a whole: one step, or
/// for mams one trajectory.
enum ScalarRow : int {
  kLogDensity,
  kSavedLogDensity,
  kSavedLogWeight,
  kMoveError,  // ΣΔE of the move under way; NaN once a step of it has failed
  kStepsSinceBounce,
  // What the shared ε and L/ε are multiplied by. They are 1, except in a grid or a test for bias.
  kStepScale,
  kPeriodScale,
  kHasDiverged,  // 1 if the last move that ended diverged or failed, and else 0
  // Tallies since they were last cleared. A step or move that failed adds only to kFailedMoves.
  kFailedMoves,
  kSoundMoves,
  kDivergentMoves,  // sound, but with a large energy error
  kAcceptance,      // Σ min(1, e^−ΔE), for mams
  kSoundSteps,
  kEnergyError,  // ΣΔE: the energy, from an arbitrary zero
  kEnergyErrorSquares,
  kEnergySum,
  kEnergySquares,
  // A step needs none of the rest.
  kClimbStride,
  kPointWeight,  // the weight of the reported point
  kMeanMiss,
  kMeanSquareMiss,
  kScalarRowCount,
  // The host reads each of these two right after the operation that sets it, so they share a row.
  kLogMass = kMeanMiss,
};

inline constexpr int kStepRowCount = kClimbStride;
inline constexpr Rows kTallyRows = {kFailedMoves, kStepRowCount - kFailedMoves};

/// Σw, then each Σw·y, then each Σw·y², and so on up to a power. y is a reported value less its
/// centre.
template <int Powers>
struct PowerSumRows {
  Rows all;

  static constexpr int count_for(int reported) { return 1 + Powers * reported; }

  MCHMC_FN int weight() const { return all.first; }
  MCHMC_FN Rows power(int n) const {
    return Rows{all.first + 1, all.count - 1}.part(n - 1, Powers);
  }
};

/// The climb remembers at most so many of its last steps.
inline constexpr int kClimbMemory = 6;

struct ChainSizes {
  int dimension;  // the target's coordinates, then any hidden ones
  int reported;
  int workspace;
  bool reports_position;
  int watched = reported;  // the reported values that also get higher moments and histograms
  int climb_memory = kClimbMemory;  // at least 1
};

struct Layout {
  Layout() = default;

  constexpr explicit Layout(const ChainSizes& its_sizes)
      : sizes(its_sizes),
        dimension(sizes.dimension),
        position(take(dimension)),
        direction(take(dimension)),
        gradient(take(dimension)),
        force(take(dimension)),
        saved_position(take(dimension)),
        saved_direction(take(dimension)),
        saved_gradient(take(dimension)),
        workspace(take(sizes.workspace)),
        reported(sizes.reports_position ? Rows{position.first, sizes.reported}
                                        : take(sizes.reported)),
        climb_steps{row_count, sizes.climb_memory * dimension},
        climb_changes{row_count + climb_steps.count, climb_steps.count},
        sums{take(PowerSumRows<2>::count_for(sizes.reported), 1)},
        thinned_sums{take(PowerSumRows<4>::count_for(sizes.watched), 1)},
        weight_above(take(sizes.watched)),
        totals{take(PowerSumRows<2>::count_for(sizes.reported))} {
    const int climb_end = climb_changes[climb_changes.count];
    row_count = padded(row_count < climb_end ? climb_end : row_count);
  }

  /// Steps touch only this many rows, from the first.
  MCHMC_FN int stepped_row_count() const { return totals.all.first; }

  ChainSizes sizes = {};
  int row_count = kScalarRowCount;
  int dimension = 0;
  Rows position;
  Rows direction;
  Rows gradient;
  Rows force;  // the preconditioned gradient
  // The state to go back to if a move is undone.
  Rows saved_position;
  Rows saved_direction;
  Rows saved_gradient;
  Rows workspace;
  Rows reported;
  // The climb is over before anything is recorded, so its memory shares the rows of the sums.
  Rows climb_steps;
  Rows climb_changes;
  // Moves add to the sums, which Fold adds to the totals now and then. In float, a single running
  // sum would grow until new terms were lost to rounding.
  PowerSumRows<2> sums;
  // These two are of the watched values alone.
  PowerSumRows<4> thinned_sums;  // of the thinned points, in units of the scale
  Rows weight_above;             // Σw of the thinned points at which a value was above its centre
  PowerSumRows<2> totals;

 private:
  /// Takes the next `count` rows. A whole warp may share a long vector, so that is aligned: its row
  /// number `leading` begins a sector of a GPU's memory.
  constexpr Rows take(int count, int leading = 0) {
    constexpr int kLeastAlignedCount = 64;
    const int first =
        count >= kLeastAlignedCount ? padded(row_count + leading) - leading : row_count;
    row_count = first + count;
    return {first, count};
  }
};

}  // namespace mchmc::detail
