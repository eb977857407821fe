#include "targets/variables.hpp"

#include <algorithm>
#include <optional>
#include <sstream>

#include "targets/entry_names.hpp"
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

std::vector<VariableInfo> variables_named(const std::vector<std::string>& names) {
  std::vector<VariableInfo> variables;
  for (auto first = names.begin(); first != names.end();) {
    const std::string stem = stem_of(*first);
    const auto end = std::find_if(first, names.end(),
                                  [&](const std::string& name) { return stem_of(name) != stem; });
    const std::optional<std::vector<int>> shape = shape_ending_in(end[-1], end - first);
    if (shape && EntryNames::of({{stem, *shape}}).all() == std::vector(first, end)) {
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
