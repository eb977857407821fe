#pragma once

// Between variables, which have shapes, and the flat list of their entries that a run reports.

#include <optional>
#include <set>
#include <string>
#include <vector>

#include <mchmc/variables.hpp>

namespace mchmc::detail {

/// Such as "mu", "Sigma[2,0]" or "alpha[AITKIN]", for each entry of the variable in turn. Throws
/// InputError if it has words, and not one for each place of its first axis.
std::vector<std::string> entry_names(const VariableInfo& variable);

/// Adds the names of the variable and its entries to those that are taken. Returns the first that
/// was taken already, or is empty.
std::optional<std::string> claim_names(const VariableInfo& variable, std::set<std::string>& taken);

/// The variables whose entries have these names, for a run of 0.1.0, which stored only those. None
/// is marked as derived.
std::vector<VariableInfo> variables_named(const std::vector<std::string>& names);

/// Of all these variables together.
int entry_count(const std::vector<VariableInfo>& variables);

/// Cuts the entries of all variables into an array for each.
DataArrays arrays_of(const std::vector<VariableInfo>& variables,
                     const std::vector<double>& entries);

}  // namespace mchmc::detail
