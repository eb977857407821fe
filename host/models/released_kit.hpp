#pragma once

// A model of 0.1.0 may use a name that the kit has since taken, as that of a global variable or of
// a function that it passes on. Such a model is compiled again, with the newer functions hidden.

#include <string>

namespace mchmc::detail {

bool names_a_newer_function(const std::string& compiler_output);

/// The text of a header that includes the kit with those functions under other names.
std::string header_of_released_kit();

}  // namespace mchmc::detail
