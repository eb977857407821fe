#pragma once

// Covariances, correlations and their Cholesky factors, with Stan's coordinates.

#include <vector>

#include "targets/kit/constraints.hpp"

namespace mchmc::detail {

inline bool is_correlation_kind(Support::Kind kind) {
  return kind == Support::Kind::kCorrelation || kind == Support::Kind::kCorrelationFactor;
}

inline bool is_factor_kind(Support::Kind kind) {
  return kind == Support::Kind::kCovarianceFactor || kind == Support::Kind::kCorrelationFactor;
}

inline bool is_matrix_kind(Support::Kind kind) {
  return is_correlation_kind(kind) || is_factor_kind(kind) || kind == Support::Kind::kCovariance;
}

/// For each coordinate, the flat index of its entry in the Cholesky factor. Throws InputError for a
/// shape that no such matrix has.
std::vector<int> free_entries(Support::Kind kind, const std::vector<int>& shape);

Constrained constrain_matrix(Support::Kind kind, const Value& x, const std::vector<int>& shape);

}  // namespace mchmc::detail
