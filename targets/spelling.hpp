#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace mchmc::detail {

/// Changes only A to Z, in any locale.
std::string lower_case(std::string_view text);

/// The fewest insertions, deletions, replacements and swaps of neighbours between two words.
int edit_distance(std::string_view from, std::string_view to);

/// The first of the `known` words that the fewest edits turn into `word`; empty if none is known.
std::string_view nearest_word(std::string_view word, const std::vector<std::string_view>& known);

}  // namespace mchmc::detail
