#include "host/job/named_values.hpp"

#include <fmt/format.h>

#include <set>

#include <mchmc/errors.hpp>
#include "targets/shapes.hpp"
#include "targets/spelling.hpp"

namespace mchmc::detail {
namespace {

/// A parameter, with the array that names it.
struct GivenParameter {
  const NumberArray& array;
  int first_value;
  int size;
};

/// How many sets of values the array holds for the variable.
int rows_in(const NumberArray& array, const VariableInfo& variable, ValuesFrom origin) {
  if (origin == ValuesFrom::kEarlierRun && !array.shape.empty()) {
    const std::vector<int> shape(array.shape.begin() + 1, array.shape.end());
    if (shape != variable.shape) {
      throw InputError(fmt::format("'{}' is {} here, but was {} in that run", variable.name,
                                   describe(variable.shape), describe(shape)));
    }
    return array.shape.front();
  }
  // R writes a vector of one entry as a scalar.
  const bool is_one_number = array.values.size() == 1 && size_of(variable.shape) == 1;
  if (array.shape == variable.shape || is_one_number) {
    return 1;
  }
  if (!array.values.empty() && !array.shape.empty() &&
      std::vector(array.shape.begin() + 1, array.shape.end()) == variable.shape) {
    return array.shape.front();
  }
  throw InputError(fmt::format("'{}' must be {}, or a list of one for each chain, not {}",
                               variable.name, describe(variable.shape), describe(array.shape)));
}

std::vector<std::string> notes_on_unknown(const NamedArrays& arrays,
                                          const TargetDefinition& target) {
  std::set<std::string_view> known;
  for (const VariableInfo& variable : target.variables) {
    known.insert(variable.name);
  }
  for (const VariableInfo& variable : target.generated.variables) {
    known.insert(variable.name);
  }
  std::vector<std::string> unknown;
  for (const auto& [name, array] : arrays) {
    if (!known.contains(name)) {
      unknown.push_back(name);
    }
  }
  if (unknown.empty()) {
    return {};
  }
  return {fmt::format("the model has no {}, so that is passed over; the nearest to '{}' is '{}'",
                      some_of(unknown), unknown.front(),
                      nearest_word(unknown.front(), {known.begin(), known.end()}))};
}

}  // namespace

NumberTable table_of_values(const NamedArrays& arrays, const TargetDefinition& target,
                            ValuesFrom origin) {
  NumberTable table = {{}, 1, static_cast<int>(target.names.size()), {}};
  std::vector<GivenParameter> given;
  std::vector<std::string> derived;
  int first_value = 0;
  for (const VariableInfo& variable : variables_with_generated(target)) {
    const int size = size_of(variable.shape);
    const auto found = arrays.find(variable.name);
    if (found != arrays.end() && variable.is_derived) {
      derived.push_back(variable.name);
    } else if (found != arrays.end() && size > 0) {
      require_finite_numbers(variable.name, found->second);
      const int rows = rows_in(found->second, variable, origin);
      if (rows > 1 && table.rows > 1 && rows != table.rows) {
        throw InputError(
            fmt::format("'{}' has values for {} chains, and the parameters before it for {}",
                        variable.name, rows, table.rows));
      }
      table.rows = std::max(table.rows, rows);
      given.push_back({found->second, first_value, size});
    }
    first_value += size;
  }

  table.values.assign(static_cast<std::size_t>(table.rows) * table.columns, NAN);
  if (given.empty()) {
    throw InputError("none of the parameters is named; they are " +
                     some_of(missing_parameters(table, target)));
  }
  for (const GivenParameter& parameter : given) {
    const std::vector<double>& values = parameter.array.values;
    for (std::int64_t row = 0; row < table.rows; ++row) {
      const std::int64_t first =
          row * parameter.size % std::ssize(values);  // One set serves all rows.
      std::copy_n(&values[first], parameter.size,
                  &table.values[row * table.columns + parameter.first_value]);
    }
  }
  table.remarks.notes = notes_on_unknown(arrays, target);
  if (origin == ValuesFrom::kUser && !derived.empty()) {
    table.remarks.notes.push_back("these are derived from the parameters, and are passed over: " +
                                  some_of(derived));
  }
  return table;
}

std::vector<std::string> missing_parameters(const NumberTable& values,
                                            const TargetDefinition& target) {
  std::vector<std::string> missing;
  int first_value = 0;
  for (const VariableInfo& variable : target.variables) {
    const int size = size_of(variable.shape);
    if (!variable.is_derived && size > 0 && std::isnan(values.at(0, first_value))) {
      missing.push_back(variable.name);
    }
    first_value += size;
  }
  return missing;
}

void unconstrain_row(const NumberTable& values, int row, const Target& target,
                     std::span<double> x) {
  const TargetDefinition& definition = target.definition;
  const auto of_row =
      std::span(values.values).subspan(std::int64_t{row} * values.columns, values.columns);
  target.unconstrain(definition, of_row, x);
  const auto outside = std::ranges::find_if_not(x, is_finite<double>);
  if (outside != x.end()) {
    const auto& names = definition.coordinates.empty() ? definition.names : definition.coordinates;
    throw InputError(
        fmt::format("{} is outside its support, or on its edge", names[outside - x.begin()]));
  }
}

}  // namespace mchmc::detail
