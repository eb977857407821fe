#pragma once

// From the values of parameters, by their names, to a target's coordinates.

#include <span>

#include "host/ensemble/ensemble.hpp"

namespace mchmc::detail {

/// An earlier run's arrays all have a first axis for its chains.
enum class ValuesFrom { kUser, kEarlierRun };

/// A column for each reported value, with NaN for all but the parameters that the arrays name. It
/// has one row, or as many as arrays with a further, first axis give. Its notes tell of names that
/// are no parameters. Throws InputError for a wrong shape, or if no parameter is named.
NumberTable table_of_values(const NamedArrays& arrays, const TargetDefinition& target,
                            ValuesFrom origin = ValuesFrom::kUser);

/// The parameters to which that table gives no values.
std::vector<std::string> missing_parameters(const NumberTable& values,
                                            const TargetDefinition& target);

/// Sets the coordinates of the parameters that a row of that table gives. Throws InputError if a
/// value is outside its support.
void unconstrain_row(const NumberTable& values, int row, const Target& target, std::span<double> x);

}  // namespace mchmc::detail
