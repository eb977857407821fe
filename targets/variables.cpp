#include "targets/variables.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <optional>
#include <sstream>

#include <mchmc/errors.hpp>
#include "targets/shapes.hpp"

namespace mchmc::detail {
namespace {

std::string stem_of(const std::string& name) {
  return name.ends_with(']') ? name.substr(0, name.rfind('[')) : name;
}

/// The shape whose last entry has this name, if it has so many entries.
std::optional<std::vector<int>> shape_ending_in(const std::string& name, std::ptrdiff_t entries) {
  std::istringstream indices(name.substr(stem_of(name).size()));
  std::vector<int> shape;
  double size = 1;
  char separator = 0;
  for (int index = 0; indices >> separator >> index && index >= 0 && index < entries;) {
    shape.push_back(index + 1);
    size *= shape.back();
  }
  return size == static_cast<double>(entries) ? std::optional(shape) : std::nullopt;
}

}  // namespace

std::vector<std::string> entry_names(const VariableInfo& variable) {
  const bool has_word_a_row =
      !variable.shape.empty() && std::ssize(variable.words) == variable.shape.front();
  if (!variable.words.empty() && !has_word_a_row) {
    throw InputError(fmt::format("'{}' is {}, and so cannot be reported by {} words", variable.name,
                                 describe(variable.shape), variable.words.size()));
  }
  std::vector<std::string> names(size_of(variable.shape));
  for (int i = 0; i < std::ssize(names); ++i) {
    names[i] = variable.name + subscript(variable.shape, i, variable.words);
  }
  return names;
}

std::optional<std::string> claim_names(const VariableInfo& variable, std::set<std::string>& taken) {
  std::vector<std::string> names = entry_names(variable);
  if (!variable.shape.empty()) {
    names.insert(names.begin(), variable.name);
  }
  for (const std::string& name : names) {
    if (name.empty() || taken.contains(name)) {
      return name;
    }
    taken.insert(name);
  }
  return std::nullopt;
}

std::vector<VariableInfo> variables_named(const std::vector<std::string>& names) {
  std::vector<VariableInfo> variables;
  for (auto first = names.begin(); first != names.end();) {
    const std::string stem = stem_of(*first);
    const auto end = std::find_if(first, names.end(),
                                  [&](const std::string& name) { return stem_of(name) != stem; });
    const std::optional<std::vector<int>> shape = shape_ending_in(end[-1], end - first);
    if (shape && entry_names({stem, *shape}) == std::vector(first, end)) {
      variables.push_back({stem, *shape});
    } else {
      // These are scalars whose names only look like entries.
      std::for_each(first, end, [&](const std::string& name) { variables.push_back({name}); });
    }
    first = end;
  }
  return variables;
}

int entry_count(const std::vector<VariableInfo>& variables) {
  int count = 0;
  for (const VariableInfo& variable : variables) {
    count = size_of({count + size_of(variable.shape)});
  }
  return count;
}

DataArrays arrays_of(const std::vector<VariableInfo>& variables,
                     const std::vector<double>& entries) {
  DataArrays arrays;
  auto first = entries.begin();
  for (const VariableInfo& variable : variables) {
    const auto end = first + size_of(variable.shape);
    arrays.emplace(variable.name, DataArray(variable.shape, std::vector<double>(first, end)));
    first = end;
  }
  return arrays;
}

}  // namespace mchmc::detail
