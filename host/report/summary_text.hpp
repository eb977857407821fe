#pragma once

// A summary in each of its forms.

#include <string>

#include "mchmc/host/run/summary.hpp"

namespace mchmc::detail {

std::string to_json(const Summary& summary);

/// A row for each parameter. A figure that cannot be had is an empty field.
std::string to_csv(const Summary& summary);

/// For a person to read. Of very many parameters, it shows the first and the last.
std::string to_table(const Summary& summary);

}  // namespace mchmc::detail
