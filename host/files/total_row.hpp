#pragma once

// Tells a row of sums or means from a case, by its numbers.

#include <cstddef>
#include <span>
#include <vector>

namespace mchmc::detail {

/// How well one row of a table agrees with the sums or the means of some others.
struct TotalEvidence {
  int sums = 0;  // columns in which it is the sum, within printed rounding
  int means = 0;
  int misses = 0;
  double chance = 1;  // roughly, that one more case would agree as well
};

/// Compares `row` with the rows from `first` to before `end`. A cell without a number holds NaN.
TotalEvidence weigh_as_total(const std::vector<std::span<const double>>& columns, std::size_t row,
                             std::size_t first, std::size_t end);

}  // namespace mchmc::detail
