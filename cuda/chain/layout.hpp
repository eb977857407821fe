#pragma once

// The ensemble's whole state is one table, with a column for each chain. This file names its rows.

#include "mchmc/cuda/core/portability.hpp"

namespace mchmc::detail {

struct Rows {
  int first = 0;
  int count = 0;

  MCHMC_FN constexpr int operator[](int i) const { return first + i; }
};

/// The first rows hold one number each.
enum ScalarRow : int {
  kLogDensity,
  kSavedLogDensity,
  kPointWeight,  // the weight of the reported point
  // Tallies of the steps since they were last cleared. Failed steps enter only their own count.
  kFailedSteps,
  kSoundSteps,
  kEnergyError,  // ΣΔE: the energy, from an arbitrary zero
  kEnergyErrorSquares,
  kEnergySum,
  kEnergySquares,
  kScalarRowCount,
};

inline constexpr Rows kTallyRows = {kFailedSteps, kScalarRowCount - kFailedSteps};

/// Σw, then each Σw·y, then each Σw·y², over steps. y is a reported value less its centre.
struct MomentRows {
  Rows all;

  MCHMC_FN int weight() const { return all.first; }
  MCHMC_FN Rows first() const { return {all.first + 1, all.count / 2}; }
  MCHMC_FN Rows second() const { return {all.first + 1 + all.count / 2, all.count / 2}; }
};

struct ChainSizes {
  int dimension;  // the target's coordinates, then any hidden ones
  int reported;
  int workspace;
  bool reports_position;
};

struct Layout {
  Layout() = default;

  explicit Layout(const ChainSizes& sizes)
      : dimension(sizes.dimension),
        position(take(dimension)),
        direction(take(dimension)),
        gradient(take(dimension)),
        saved_position(take(dimension)),
        saved_direction(take(dimension)),
        saved_gradient(take(dimension)),
        workspace(take(sizes.workspace)),
        reported(sizes.reports_position ? Rows{position.first, sizes.reported}
                                        : take(sizes.reported)),
        sums{take(1 + 2 * sizes.reported)},
        totals{take(1 + 2 * sizes.reported)} {}

  int row_count = kScalarRowCount;
  int dimension = 0;
  Rows position;
  Rows direction;
  Rows gradient;
  // The state to go back to if a move fails.
  Rows saved_position;
  Rows saved_direction;
  Rows saved_gradient;
  Rows workspace;
  Rows reported;
  // Steps add to the sums, which are folded into the totals now and then: two levels survive float.
  MomentRows sums;
  MomentRows totals;

 private:
  Rows take(int count) {
    row_count += count;
    return {row_count - count, count};
  }
};

}  // namespace mchmc::detail
