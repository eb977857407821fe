#pragma once

#include <string_view>

namespace mchmc::detail::stan {

/// Whether Stan has a function of this name, which the library lacks. That is no typing mistake.
bool is_unsupported_function(std::string_view name);

}  // namespace mchmc::detail::stan
