#include "targets/kit/matrix_constraints.hpp"

#include <algorithm>
#include <numbers>

#include <mchmc/errors.hpp>
#include <mchmc/kit/functions.hpp>
#include "targets/kit/arrays/rows.hpp"

namespace mchmc::detail {
namespace {

/// Each coordinate is an entry of the factor, or on the diagonal its logarithm.
Constrained covariance_factor(Support::Kind kind, const Value& x, const std::vector<int>& shape) {
  const int size = shape[1];
  const std::vector<int> entries = free_entries(kind, shape);
  // The sources are a zero, the coordinates, and the diagonal.
  std::vector<int> sources(size_of(shape));
  std::vector<int> of_diagonal;
  for (int k = 0; k < std::ssize(entries); ++k) {
    const int row = entries[k] / size;
    const bool is_on_diagonal = row == entries[k] % size;
    sources[entries[k]] = 1 + (is_on_diagonal ? x.size() + row : k);
    if (is_on_diagonal) {
      of_diagonal.push_back(k);
    }
  }
  const Value log_diagonal = gathered(x, std::move(of_diagonal), {size});
  const Value factor =
      gathered(concatenate({0, x, mchmc::exp(log_diagonal)}), std::move(sources), shape);
  if (kind == Support::Kind::kCovarianceFactor) {
    return {factor, log_diagonal};
  }
  // The Jacobian of L·Lᵀ is 2ᴷ·ΠLₖₖ^(K − k), for k from 0.
  std::vector<double> powers(size);
  for (int k = 0; k < size; ++k) {
    powers[k] = size - k + 1;
  }
  return {factor, powers * log_diagonal + std::numbers::ln2};
}

/// Each entry takes the signed share tanh x of the length that is left to its row, and leaves the
/// share sech x. Those are multiplied as logarithms, since 1 less a sum of squares would cancel.
Constrained correlation_factor(Support::Kind kind, const Value& x, const std::vector<int>& shape) {
  const int size = shape[1];
  const std::vector<int> entries = free_entries(kind, shape);
  std::vector<int> taken(size_of(shape));  // from a zero, a one, and the shares that are taken
  std::vector<int> left(taken.size());     // from a zero, and the shares that are left
  for (int row = 0; row < size; ++row) {
    taken[row * size + row] = 1;
  }
  std::vector<double> powers(entries.size());
  for (int k = 0; k < std::ssize(entries); ++k) {
    taken[entries[k]] = 2 + k;
    left[entries[k] + 1] = 1 + k;
    // In the Jacobian, sech x stands twice for tanh, and once for each free entry to its right.
    // That of L·Lᵀ has it once more for each row below.
    const int row = entries[k] / size;
    const int to_the_right = row - 1 - entries[k] % size;
    powers[k] = 2 + to_the_right + (kind == Support::Kind::kCorrelation ? size - 1 - row : 0);
  }
  const Value log_sech = std::numbers::ln2 - log_sum_exp(x, -x);
  const Value log_lengths =
      cumulative_rows(gathered(concatenate({0, log_sech}), std::move(left), shape));
  const Value shares = gathered(concatenate({0, 1, mchmc::tanh(x)}), std::move(taken), shape);
  return {shares * mchmc::exp(log_lengths), powers * log_sech};
}

/// L·Lᵀ, whose symmetry and any unit diagonal are exact, whatever the rounding.
Value product_of_factor(const Value& factor, bool has_unit_diagonal) {
  const int size = factor.rows();
  const Value product = matmul(factor, transpose(factor));
  return rearranged(concatenate({1, product}), factor.shape(), [&](int i) {
    const int row = std::max(i / size, i % size);
    const int column = std::min(i / size, i % size);
    return has_unit_diagonal && row == column ? 0 : 1 + row * size + column;
  });
}

void require_matrix_shape(Support::Kind kind, const std::vector<int>& shape) {
  const bool is_matrix = shape.size() == 2;
  if (kind == Support::Kind::kCovarianceFactor) {
    if (!is_matrix || shape[0] < shape[1]) {
      throw InputError("cholesky_factor_cov() needs a matrix with no more columns than rows, not " +
                       describe(shape));
    }
  } else if (!is_matrix || shape[0] != shape[1]) {
    throw InputError("a covariance, a correlation or its factor must be a square matrix, not " +
                     describe(shape));
  }
}

}  // namespace

std::vector<int> free_entries(Support::Kind kind, const std::vector<int>& shape) {
  require_matrix_shape(kind, shape);
  const int count = size_of(shape);
  const int size = shape[1];
  std::vector<int> entries;
  for (int i = 0; i < count; ++i) {
    // Stan goes through a correlation matrix by columns, and through the others by rows.
    const int row = kind == Support::Kind::kCorrelation ? i % size : i / size;
    const int column = kind == Support::Kind::kCorrelation ? i / size : i % size;
    if (column < row || (column == row && !is_correlation_kind(kind))) {
      entries.push_back(row * size + column);
    }
  }
  return entries;
}

Constrained constrain_matrix(Support::Kind kind, const Value& x, const std::vector<int>& shape) {
  const bool is_correlation = is_correlation_kind(kind);
  Constrained result =
      is_correlation ? correlation_factor(kind, x, shape) : covariance_factor(kind, x, shape);
  if (!is_factor_kind(kind) && result.value.size() > 0) {
    result.value = product_of_factor(result.value, is_correlation);
  }
  return result;
}

}  // namespace mchmc::detail
