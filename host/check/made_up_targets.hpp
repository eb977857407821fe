#pragma once

// Targets for testing a device. They need no file and no C++ compiler.

#include <string_view>

#include "host/ensemble/ensemble.hpp"

namespace mchmc::detail {

/// The dimension applies only to those whose size can be chosen.
Target builtin_without_data(std::string_view name, int dimension = 0);

/// The last column is the label.
Target made_up_credit(int rows, int columns);

Target made_up_volatility(int days);

/// A model of the kit with a regression, effects of groups and a recursion.
Target made_up_model();

}  // namespace mchmc::detail
