#pragma once

#include <string>

namespace mchmc {

/// Of the library that is loaded, such as "0.1.0".
std::string version();

}  // namespace mchmc
