// The members of Model that declare variables and add terms.

#include <mchmc/kit/model.hpp>

#include <fmt/format.h>

#include <mchmc/errors.hpp>
#include "targets/compiler/graph/values.hpp"
#include "targets/kit/arrays/rows.hpp"
#include "targets/kit/constraints.hpp"
#include "targets/kit/record.hpp"

namespace mchmc {

using namespace detail;

namespace {

/// Notes where the parameter lies that is about to be reported.
void record_place(ModelRecord& record, const Support& support, CoordinateOrder order,
                  int first_coordinate) {
  const bool has_constant_bounds =
      is_constant(view_of(support.low)) && is_constant(view_of(support.high));
  record.parameters.push_back({.kind = support.kind,
                               .order = order,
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
  if (const std::optional<std::string> name = record.taken_names.claim(variable)) {
    throw InputError(
        fmt::format("every parameter and reported value needs a name of its own, not '{}'", *name));
  }
  record.variables.push_back(std::move(variable));
  record.reported.push_back(value);
  record.reported_entries += value.size();
}

Value record_derived(ModelRecord& record, const std::string& name, const Value& value,
                     const std::vector<std::string>& words) {
  try {
    require_room_for(record, value.shape());
  } catch (const InputError& error) {
    throw InputError(fmt::format("the reported value '{}': {}", name, error.what()));
  }
  record_variable(record,
                  {.name = name,
                   .shape = value.shape(),
                   .is_derived = true,
                   .words = words,
                   .first_index = record.first_index},
                  value);
  return value;
}

}  // namespace

Value detail::declare_parameter(ModelRecord& record, const VariableInfo& variable,
                                const Support& support, CoordinateOrder order) {
  const int first_coordinate = record.dimension;
  Constrained constrained;
  try {
    require_room_for(record, variable.shape);
    const std::vector<int> free_shape = unconstrained_shape(support, variable.shape);
    const int count = size_of(free_shape);
    record.dimension = size_of({first_coordinate + count});
    Value x = value_of({Node::Kind::kPosition, count, {}, first_coordinate}, free_shape);
    view_of(x).node->set_name(variable.name);
    if (order == CoordinateOrder::kByColumns) {
      x = with_last_axes_swapped(reshaped(x, with_last_swapped(free_shape)));
    }
    constrained = constrain(support, x, variable.shape);
    name_coordinates(support.kind, variable, free_shape, order, record.coordinates);
  } catch (const InputError& error) {
    throw InputError(fmt::format("the parameter '{}': {}", variable.name, error.what()));
  }
  if (support.kind != Support::Kind::kNone) {
    record.transformed.push_back(variable.name);
  }
  view_of(constrained.value).node->set_name(variable.name);
  record.terms.push_back(constrained.log_jacobian);
  record.jacobians.insert(view_of(constrained.log_jacobian).node.get());
  record_place(record, support, order, first_coordinate);
  record_variable(record, variable, constrained.value);
  return constrained.value;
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

Value Model::vector(const std::string& name, const Factor& over, const Constraint& constraint) {
  return parameter(name, {over.levels()}, constraint, over.words());
}

Value Model::matrix(const std::string& name, const Factor& over, int columns,
                    const Constraint& constraint) {
  return parameter(name, {over.levels(), columns}, constraint, over.words());
}

Value Model::parameter(const std::string& name, const std::vector<int>& shape,
                       const Constraint& constraint, const std::vector<std::string>& words) {
  return declare_parameter(record_, {.name = name, .shape = shape, .words = words},
                           constraint.support_, CoordinateOrder::kByRows);
}

Model& Model::operator+=(const Value& terms) {
  record_.terms.push_back(terms);
  return *this;
}

Model& Model::operator-=(const Value& terms) {
  return *this += -terms;
}

Value Model::report(const std::string& name, const Value& value) {
  return record_derived(record_, name, value, {});
}

Value Model::report(const std::string& name, const Value& value, const Factor& over) {
  return record_derived(record_, name, value, over.words());
}

}  // namespace mchmc
