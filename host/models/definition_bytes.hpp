#pragma once

// A traced model on its way from one process of this program to another.

#include <string>
#include <string_view>

#include "targets/definition.hpp"

namespace mchmc::detail {

std::string to_bytes(TargetDefinition definition);

/// Nothing, if the bytes end early.
std::optional<TargetDefinition> definition_from(std::string_view bytes);

}  // namespace mchmc::detail
