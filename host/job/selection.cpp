#include "host/job/selection.hpp"

#include <fmt/format.h>

#include <set>

#include <mchmc/errors.hpp>
#include "host/files/spelling.hpp"

namespace mchmc::detail {

std::vector<std::string> split_names(const std::string& list) {
  std::vector<std::string> names(1);
  bool is_in_index = false;
  for (const char character : list) {
    is_in_index = character == '[' || (is_in_index && character != ']');
    if (character == ',' && !is_in_index) {
      names.emplace_back();
    } else if (character != ' ') {
      names.back() += character;
    }
  }
  return names;
}

std::vector<int> select_values(const std::vector<std::string>& wanted,
                               const std::vector<std::string>& names, std::string_view label) {
  std::set<int> selected;
  for (const std::string& each : wanted) {
    bool is_found = false;
    for (int i = 0; i < std::ssize(names); ++i) {
      std::string name = names[i];
      std::erase(name, ' ');
      if (name == each || name.starts_with(each + '[')) {
        selected.insert(i);
        is_found = true;
      }
    }
    if (!is_found) {
      throw InputError(fmt::format("{} names '{}', which is no parameter; the nearest is '{}'",
                                   label, each, nearest_word(each, {names.begin(), names.end()})));
    }
  }
  return {selected.begin(), selected.end()};
}

}  // namespace mchmc::detail
