#pragma once

// Where the chains begin. After a start that succeeds, each has a finite density and gradient.

#include <Eigen/Core>
#include <optional>

#include "host/ensemble/ensemble.hpp"

namespace mchmc::detail {

/// Draws the target's own starts, and others if none of those is finite. Returns false if none was
/// finite.
bool start_at_random(Ensemble& ensemble);

/// The chains take the rows of `positions` in turn, and from the first again if those are too few.
/// Returns the first chain that is not finite, if any.
std::optional<int> start_at(Ensemble& ensemble, const NumberTable& positions);

/// Makes a row of the table from each column of the array.
NumberTable table_of_points(const Eigen::ArrayXXd& points);

/// Like start_at(), but a chain that is not finite joins another. Returns false if none was finite.
bool start_where(Ensemble& ensemble, const NumberTable& positions);

std::optional<int> first_chain_not_finite(Ensemble& ensemble);

/// Moves each chain whose value in a row is below `least`, or not finite, to where another is, if
/// there is any.
void relocate_those_below(Ensemble& ensemble, int row, double least);

}  // namespace mchmc::detail
