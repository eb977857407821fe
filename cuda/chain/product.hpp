#pragma once

// The one reduction across chains, through which tuning and diagnostics get their statistics. It
// sums (a − α)·(b − β) over the chains that pass a filter, where a and b are a chain's values in
// two rows and α and β are constants. Counts, means, variances and covariances are all such sums.

#include "cuda/chain/chain.hpp"

namespace mchmc::detail {

/// A row's value less a shift. By default, the constant 1.
struct Factor {
  static constexpr int kNoRow = -1;

  int row = kNoRow;
  double shift = 0;
};

struct Product {
  Factor left = {};
  Factor right = {};
};

/// Keeps the chains whose value in a row lies in [low, high], and so is not NaN. By default, all.
struct Filter {
  int row = Factor::kNoRow;
  double low = -DBL_MAX;
  double high = DBL_MAX;

  template <class Wide>
  MCHMC_FN Mask<Wide> keeps(Wide value) const {
    return value >= low && value <= high;
  }
};

/// One chain's term of a sum. read(row) gives the chain's value in a row, as a Wide of doubles.
template <class Wide, class Read>
MCHMC_FN Wide term_of(const Product& product, const Filter& filter, Read read) {
  const auto value = [&](const Factor& factor) {
    return factor.row == Factor::kNoRow ? Wide(1) : read(factor.row) - factor.shift;
  };
  const Wide term = value(product.left) * value(product.right);
  if (filter.row == Factor::kNoRow) {
    return term;
  }
  return select(filter.keeps(read(filter.row)), term, Wide(0));
}

}  // namespace mchmc::detail
