#pragma once

// Between variables, which have shapes, and the flat list of their entries that a run reports.

#include <string>
#include <vector>

#include <mchmc/variables.hpp>

namespace mchmc::detail {

/// The variables whose entries have these names, for a run of 0.1.0, which stored only those. None
/// is marked as derived.
std::vector<VariableInfo> variables_named(const std::vector<std::string>& names);

/// Of all these variables together.
int entry_count(const std::vector<VariableInfo>& variables);

/// Cuts the entries of all variables into an array for each.
DataArrays arrays_of(const std::vector<VariableInfo>& variables,
                     const std::vector<double>& entries);

}  // namespace mchmc::detail
