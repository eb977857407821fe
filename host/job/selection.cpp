#include "host/job/selection.hpp"

#include <fmt/format.h>

#include <set>

#include <mchmc/errors.hpp>
#include "targets/spelling.hpp"

namespace mchmc::detail {
namespace {

std::string without_spaces(std::string text) {
  std::erase(text, ' ');
  return text;
}

/// The values that have this name, or are entries of the variable that has it.
std::vector<int> values_named(const std::string& wanted, const EntryNames& names) {
  const std::string bare = without_spaces(wanted);
  std::vector<int> exact;
  std::vector<int> but_for_spaces;
  for (const EntryNames::Block& block : names.blocks) {
    const std::string stem = without_spaces(block.variable.name);
    if (!bare.starts_with(stem) && !stem.starts_with(bare)) {
      continue;
    }
    for (int i = block.first; i < block.end; ++i) {
      const std::string name = names[i];
      if (name == wanted && wanted.ends_with(']')) {
        exact.push_back(i);
      }
      if (const std::string tight = without_spaces(name);
          tight == bare || tight.starts_with(bare + '[')) {
        but_for_spaces.push_back(i);
      }
    }
  }
  return exact.empty() ? but_for_spaces : exact;
}

}  // namespace

std::vector<std::string> split_names(const std::string& list) {
  std::vector<std::string> names(1);
  bool is_in_index = false;
  for (const char character : list) {
    is_in_index = character == '[' || (is_in_index && character != ']');
    if (character == ',' && !is_in_index) {
      names.emplace_back();
    } else if (character != ' ' || is_in_index) {
      names.back() += character;
    }
  }
  return names;
}

std::vector<int> select_values(const std::vector<std::string>& wanted, const EntryNames& names,
                               std::string_view label) {
  std::set<int> selected;
  for (auto next = wanted.begin(); next != wanted.end();) {
    const std::string& first = *next++;
    std::vector<int> values = values_named(first, names);
    // A bracket within a word seems to end the index, so B[(0,5],1] comes in two pieces.
    for (std::string joined = first; values.empty() && next != wanted.end(); ++next) {
      joined += ',' + *next;
      values = values_named(joined, names);
    }
    if (values.empty()) {
      const std::vector<std::string> known = names.all();
      throw InputError(fmt::format("{} names '{}', which is no parameter; the nearest is '{}'",
                                   label, first,
                                   nearest_word(first, {known.begin(), known.end()})));
    }
    selected.insert(values.begin(), values.end());
  }
  return {selected.begin(), selected.end()};
}

}  // namespace mchmc::detail
