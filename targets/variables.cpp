#include "targets/variables.hpp"

#include "targets/kit/trace/graph.hpp"

namespace mchmc::detail {

std::vector<std::string> entry_names(const VariableInfo& variable) {
  std::vector<std::string> names(size_of(variable.shape));
  for (int i = 0; i < std::ssize(names); ++i) {
    names[i] = variable.name + subscript(variable.shape, i);
  }
  return names;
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
