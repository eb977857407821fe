#pragma once

// The inverse of matrix_constraints.hpp.

#include <span>
#include <string>

#include <mchmc/kit/model.hpp>
#include <mchmc/variables.hpp>

namespace mchmc::detail {

/// Values that were printed with few digits, or computed in float, miss an equation that they
/// should meet by up to this share.
inline constexpr double kToleranceOfValues = 1e-4;

/// Writes the coordinates of a matrix with these entries, or of an array of them, from x on. Throws
/// InputError if one is not of its kind.
void unconstrain_matrix(Support::Kind kind, const VariableInfo& parameter,
                        std::span<const double> values, double* x);

}  // namespace mchmc::detail
