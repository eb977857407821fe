#pragma once

// A summary's values that were not watched, beside those that were.

#include <vector>

#include <mchmc/summary.hpp>
#include "host/report/figures.hpp"

namespace mchmc::detail {

/// The place of each of the summary's parameters among the entries of all its variables. It stops
/// at the first parameter that has none.
std::vector<int> places_of_parameters(const Summary& summary);

/// The rows for these places among all entries, from a table of the summary's parameters. A value
/// that was not watched has only its moments, and its mark as generated.
FigureTable rows_at(const std::vector<int>& places, const FigureTable& of_parameters,
                    const Summary& summary);

/// A line that names the variables that have such values, or nothing.
std::string account_of_unwatched(const Summary& summary);

}  // namespace mchmc::detail
