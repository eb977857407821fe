#include <mchmc/kit/model.hpp>

#include <fmt/format.h>

#include <algorithm>

#include <mchmc/errors.hpp>
#include "targets/compiler/graph/values.hpp"
#include "targets/kit/constraints.hpp"
#include "targets/kit/record.hpp"

namespace mchmc {

using namespace detail;

namespace {

/// Finds a datum, and records that it has been read.
const NumberArray& read_datum(ModelRecord& record, const std::string& name) {
  if (!record.data) {
    throw InputError(
        fmt::format("the model reads '{}': give its data with --data (Job::data)", name));
  }
  if (const auto found = record.data->find(name); found != record.data->end()) {
    record.data_read.insert(name);
    return found->second;
  }
  // The name may stand in a row or a column that was left out.
  std::vector<std::string> names;
  Remarks remarks;
  for (const auto& [known, array] : *record.data) {
    names.push_back(known);
    remarks.add(array.remarks);
  }
  throw InputError(with_clues(fmt::format("the data has no '{}'; it has: {}", name, some_of(names)),
                              remarks.notes));
}

/// Two columns with one count of levels may index one vector. If either lacks a level, its own
/// alphabet can give a word the number that another word has in the other column.
void require_one_coding(ModelRecord& record, const std::string& name, int count) {
  const std::vector<std::string>& words = record.data->at(name).words;
  for (const std::string& other : record.columns_of_indices[count]) {
    const std::vector<std::string>& others = record.data->at(other).words;
    if (std::ssize(words) == count && std::ssize(others) == count) {
      continue;
    }
    for (auto word = words.begin(); word != words.end(); ++word) {
      const auto twin = std::find(others.begin(), others.end(), *word);
      if (twin != others.end() && twin - others.begin() != word - words.begin()) {
        throw InputError(fmt::format(
            "the word '{}' would be {} in '{}' and {} in '{}', as not all {} levels occur in both; "
            "give these columns as numbers from 1 to {}",
            *word, twin - others.begin(), other, word - words.begin(), name, count, count));
      }
    }
  }
  record.columns_of_indices[count].insert(name);
}

Integers indices_of_words(const std::string& name, const NumberArray& array, int count) {
  if (array.shape.size() > 1) {
    throw InputError(
        fmt::format("the datum '{}' must be a vector, not {}", name, describe(array.shape)));
  }
  if (std::ssize(array.words) > count) {
    throw InputError(fmt::format("the datum '{}' must have at most {} different words, not {}: {}",
                                 name, count, array.words.size(), some_of(array.words)));
  }
  return {std::vector<int>(array.values.begin(), array.values.end()), "'" + name + "'"};
}

/// Notes where the parameter lies that is about to be reported.
void record_place(ModelRecord& record, const Support& support, int first_coordinate) {
  const bool has_constant_bounds =
      is_constant(view_of(support.low)) && is_constant(view_of(support.high));
  record.parameters.push_back({.kind = support.kind,
                               .variable = static_cast<int>(record.variables.size()),
                               .first_value = record.reported_entries,
                               .first_coordinate = first_coordinate,
                               .first_bound = record.bound_entries,
                               .low_count = support.low.size(),
                               .high_count = support.high.size(),
                               .has_varying_bounds = !has_constant_bounds});
  record.bounds.insert(record.bounds.end(), {support.low, support.high});
  record.bound_entries += support.low.size() + support.high.size();
}

void record_variable(ModelRecord& record, VariableInfo variable, const Value& value) {
  if (const std::optional<std::string> name = claim_names(variable, record.taken_names)) {
    throw InputError(
        fmt::format("every parameter and reported value needs a name of its own, not '{}'", *name));
  }
  record.variables.push_back(std::move(variable));
  record.reported.push_back(value);
  record.reported_entries += value.size();
}

}  // namespace

bool Model::has_data(const std::string& name) const {
  return record_.data && record_.data->contains(name);
}

Value Model::data(const std::string& name) const {
  const NumberArray& array = read_datum(record_, name);
  if (!array.fault.empty()) {
    throw InputError(array.fault);
  }
  return constant(array.values, array.shape, name);
}

Value Model::data(const std::string& name, const std::vector<int>& shape) const {
  const Value value = data(name);
  // R writes a vector of one entry as a scalar, and an empty list has no inner shape.
  if (value.shape() != shape && !(value.size() <= 1 && value.size() == size_of(shape))) {
    throw InputError(fmt::format("the datum '{}' must be {}, not {}", name, describe(shape),
                                 describe(value.shape())));
  }
  return reshaped(value, shape);
}

// Without this one, {} would be the size 0.
Value Model::data(const std::string& name, std::initializer_list<int> shape) const {
  return data(name, std::vector<int>(shape));
}

Value Model::data(const std::string& name, int size) const {
  return data(name, std::vector{size});
}

Value Model::data(const std::string& name, int rows, int columns) const {
  return data(name, std::vector{rows, columns});
}

int Model::integer(const std::string& name) const {
  return data(name, {}).integer();
}

Integers Model::integers(const std::string& name) const {
  const Value numbers = data(name, data(name).size());
  std::vector<int> values(numbers.size());
  for (int i = 0; i < numbers.size(); ++i) {
    const double number = numbers[i].number();
    values[i] = constant({number}, {}, fmt::format("{}[{}]", name, i)).integer();
  }
  return {std::move(values), "'" + name + "'"};
}

Integers Model::indices(const std::string& name, int count) const {
  if (const NumberArray& array = read_datum(record_, name); !array.words.empty()) {
    require_one_coding(record_, name, count);
    return indices_of_words(name, array, count);
  }
  const Integers from_one = integers(name);
  std::vector<int> from_zero;
  for (const int index : from_one) {
    if (index < 1 || index > count) {
      throw InputError(fmt::format("the datum {}[{}] must be from 1 to {}, not {}", name,
                                   from_zero.size(), count, index));
    }
    from_zero.push_back(index - 1);
  }
  return {std::move(from_zero), from_one.name()};
}

Value Model::scalar(const std::string& name, const Constraint& constraint) {
  return parameter(name, {}, constraint);
}

Value Model::vector(const std::string& name, int size, const Constraint& constraint) {
  return parameter(name, {size}, constraint);
}

Value Model::matrix(const std::string& name, int rows, int columns, const Constraint& constraint) {
  return parameter(name, {rows, columns}, constraint);
}

Value Model::parameter(const std::string& name, const std::vector<int>& shape,
                       const Constraint& constraint) {
  const Support& support = constraint.support_;
  const int first_coordinate = record_.dimension;
  Constrained constrained;
  try {
    const std::vector<int> free_shape = unconstrained_shape(support, shape);
    Node coordinates(Node::Kind::kPosition, size_of(free_shape), {}, record_.dimension);
    record_.dimension = size_of({record_.dimension + coordinates.size});
    for (int i = 0; i < coordinates.size; ++i) {
      record_.coordinates.push_back(name + subscript(free_shape, i));
    }
    constrained = constrain(support, value_of(std::move(coordinates), free_shape));
  } catch (const InputError& error) {
    throw InputError(fmt::format("the parameter '{}': {}", name, error.what()));
  }
  if (support.kind != Support::Kind::kNone) {
    record_.transformed.push_back(name);
  }
  view_of(constrained.value).node->set_name(name);
  *this += constrained.log_jacobian;
  record_place(record_, support, first_coordinate);
  record_variable(record_, {name, shape}, constrained.value);
  return constrained.value;
}

Model& Model::operator+=(const Value& terms) {
  record_.terms.push_back(terms);
  return *this;
}

Model& Model::operator-=(const Value& terms) {
  return *this += -terms;
}

Value Model::report(const std::string& name, const Value& value) {
  record_variable(record_, {.name = name, .shape = value.shape(), .is_derived = true}, value);
  return value;
}

}  // namespace mchmc
