#pragma once

#include <string_view>
#include <vector>

namespace mchmc::detail {

/// The first of the `known` words that the fewest edits turn into `word`; empty if none is known.
std::string_view nearest_word(std::string_view word, const std::vector<std::string_view>& known);

}  // namespace mchmc::detail
