#pragma once

// Choosing reported values by a list of names, such as "mu,theta[0]".

#include <string>
#include <string_view>
#include <vector>

#include "targets/entry_names.hpp"

namespace mchmc::detail {

/// Splits at the commas that are not within an index, and drops the spaces that are not.
std::vector<std::string> split_names(const std::string& list);

/// Where the wanted values are among the names, in the order of those. A name without an index
/// stands for the whole variable. Spaces count only where they tell two names apart. Throws
/// InputError for one that is not there, and `label` then names the list.
std::vector<int> select_values(const std::vector<std::string>& wanted, const EntryNames& names,
                               std::string_view label);

}  // namespace mchmc::detail
