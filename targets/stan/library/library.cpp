#include "targets/stan/library/library.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <charconv>

namespace mchmc::detail::stan {
namespace {

/// That of the arguments that are no scalars.
std::vector<int> common_shape(const std::vector<Quantity>& arguments) {
  std::vector<int> shape;
  for (const Quantity& argument : arguments) {
    if (shape.empty()) {
      shape = argument.shape();
    } else if (!argument.shape().empty() && argument.shape() != shape) {
      throw InputError(fmt::format("the sizes must agree, but are {} and {}", size_text(shape),
                                   size_text(argument.shape())));
    }
  }
  return shape;
}

Quantity apply_to_numbers(const Builtin& builtin, const std::vector<Quantity>& arguments,
                          std::vector<int> shape) {
  std::array<double, primitive::kMostArguments> numbers = {};
  const std::span<const double> taken(numbers.data(), arguments.size());
  if (shape.empty()) {
    std::ranges::transform(arguments, numbers.begin(), &Quantity::number);
    return builtin.of_numbers(taken);
  }
  std::vector<std::vector<double>> columns(arguments.size());
  std::ranges::transform(arguments, columns.begin(), &Quantity::numbers);
  std::vector<double> results(size_of(shape));
  for (std::size_t i = 0; i < results.size(); ++i) {
    for (std::size_t k = 0; k < columns.size(); ++k) {
      numbers.at(k) = columns[k][arguments[k].shape().empty() ? 0 : i];
    }
    results[i] = builtin.of_numbers(taken);
  }
  return Quantity::of_numbers(std::move(results), std::move(shape));
}

}  // namespace

std::vector<Value> Call::values() const {
  std::vector<Value> values;
  values.reserve(arguments.size());
  for (const Quantity& argument : arguments) {
    values.push_back(argument.value());
  }
  return values;
}

void Library::add(const std::string& name, Builtin builtin) {
  entries_[name].push_back(std::move(builtin));
}

void Library::add_alias(const std::string& name, const std::string& of_function) {
  entries_[name] = entries_.at(of_function);
}

std::span<const Builtin> Library::entries_named(std::string_view name) const {
  const auto found = entries_.find(name);
  return found == entries_.end() ? std::span<const Builtin>() : found->second;
}

std::vector<std::string_view> Library::names() const {
  std::vector<std::string_view> names;
  for (const auto& [name, entries] : entries_) {
    names.emplace_back(name);
  }
  return names;
}

const Library& library() {
  static const Library all = [] {
    Library table;
    add_operators(table);
    add_higher_order_functions(table);
    add_ode_solvers(table);
    add_transforms(table);
    add_functions(table);
    add_distributions(table);
    return table;
  }();
  return all;
}

std::string counted_from_one(std::string message) {
  for (const std::string_view start : {"entry [", "row "}) {
    const std::size_t found = message.find(start);
    for (std::size_t next = found + start.size(); found != std::string::npos;) {
      int index = 0;
      const char* first = message.data() + next;
      const char* end = std::from_chars(first, message.data() + message.size(), index).ptr;
      if (end == first || (start == "row " && !std::string_view(end).starts_with(" of "))) {
        break;
      }
      const std::string raised = std::to_string(index + 1);
      message.replace(next, end - first, raised);
      next += raised.size();
      if (message[next++] != ',') {
        break;
      }
    }
  }
  return message;
}

Quantity apply_to_entries(const Builtin& builtin, const Call& call) {
  if (builtin.form == Form::kWhole) {
    return builtin.formula(call);
  }
  std::vector<int> shape = common_shape(call.arguments);
  if (builtin.of_numbers != nullptr && std::ranges::all_of(call.arguments, &Quantity::is_known)) {
    return apply_to_numbers(builtin, call.arguments, std::move(shape));
  }
  return size_of(shape) == 0 ? Quantity::filled(0, std::move(shape)) : builtin.formula(call);
}

}  // namespace mchmc::detail::stan
