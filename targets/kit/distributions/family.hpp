#pragma once

// A family of distributions of one variable: its density, its tails and its random function. The
// kit's public functions and Stan's library both come from this one record.

#include <concepts>
#include <deque>
#include <functional>
#include <span>
#include <string>
#include <utility>

#include "targets/kit/distributions/tails.hpp"
#include "targets/kit/random/arguments.hpp"

namespace mchmc::detail {

/// function(leading..., values[0], values[1], ...), with so many of the values.
template <std::size_t Count, class Function, class... Leading>
Value with_values(std::span<const Value> values, Function function, Leading&&... leading) {
  return [&]<std::size_t... K>(std::index_sequence<K...> /*places*/) {
    return function(std::forward<Leading>(leading)..., values[K]...);
  }
  (std::make_index_sequence<Count>());
}

/// One function of a family, which works entry by entry. It is empty if the family lacks it.
struct FamilyMember {
  FamilyMember() = default;

  /// A function that names itself in its errors.
  template <std::derived_from<Value>... Values>
  FamilyMember(Value (*function)(const Values&...))
      : apply([=](const char* /*name*/, std::span<const Value> values) {
          return with_values<sizeof...(Values)>(values, function);
        }) {}

  /// A formula that states what it needs of its arguments.
  template <class... Values>
  FamilyMember(Value (*formula)(Requirements&, const Values&...))
      : apply([=](const char* name, std::span<const Value> values) {
          Requirements needs(name);
          const Value result = with_values<sizeof...(Values)>(values, formula, needs);
          return needs.guarded(result);
        }) {}

  /// The logarithm of one tail.
  template <class... Values>
  FamilyMember(Value (*log_tail)(Requirements&, Tail, const Values&...), Tail tail)
      : apply([=](const char* name, std::span<const Value> values) {
          Requirements needs(name);
          const Value result = with_values<sizeof...(Values)>(values, log_tail, needs, tail);
          return needs.guarded(result);
        }) {}

  /// A random function that checks its arguments.
  template <class... Values>
  FamilyMember(Value (*draw)(const RandomArguments&, const Values&...))
      : apply([=](const char* name, std::span<const Value> values) {
          return with_values<sizeof...(Values)>(values, draw, RandomArguments(name));
        }) {}

  /// The name is the one that errors give.
  std::function<Value(const char* name, std::span<const Value>)> apply;
};

FamilyMember exponential_of(const FamilyMember& logarithm);

struct FamilyTails {
  FamilyMember cdf = {};
  FamilyMember lcdf = {};
  FamilyMember lccdf = {};
};

/// From one function, family_tail(needs, tail, y, ...).
template <class LogTail>
FamilyTails tails_from(LogTail log_tail) {
  const FamilyMember lcdf(log_tail, Tail::kLower);
  return {exponential_of(lcdf), lcdf, FamilyMember(log_tail, Tail::kUpper)};
}

struct Family {
  std::string name;
  /// The types of the density's arguments, in Stan's words. A variate of "ints" has a mass.
  std::string arguments;
  FamilyMember density;
  FamilyTails tails;
  FamilyMember rng;
};

/// Adds the family to kit_families(), and so to Stan's library.
const Family& registered(Family family);

const std::deque<Family>& kit_families();

/// Applies the density, and records that its variate, the first value, has a prior.
Value density_of(const Family& family, const char* name, std::span<const Value> values);

}  // namespace mchmc::detail
