#pragma once

// A univariate family, as one line of a table from which all its functions enter the library.

#include <concepts>
#include <functional>
#include <string>
#include <utility>

#include "targets/kit/distributions/tails.hpp"
#include "targets/kit/random/arguments.hpp"
#include "targets/stan/library/library.hpp"

namespace mchmc::detail::stan::distributions {

/// function(leading..., call[0], call[1], ...), with so many arguments of the call.
template <std::size_t Count, class Function, class... Leading>
Value with_values_of(const Call& call, Function function, Leading&&... leading) {
  return [&]<std::size_t... K>(std::index_sequence<K...> /*places*/) {
    return function(std::forward<Leading>(leading)..., call[K]...);
  }
  (std::make_index_sequence<Count>());
}

/// One function of a family, which works entry by entry. It is empty if Stan lacks the function.
struct Member {
  Member() = default;

  /// A function of the kit.
  template <std::convertible_to<Value>... Values>
  Member(Value (*function)(const Values&...))
      : apply([=](const char* /*name*/, const Call& call) {
          return with_values_of<sizeof...(Values)>(call, function);
        }) {}

  /// A formula that states what it needs of its arguments.
  template <class... Values>
  Member(Value (*density)(Requirements&, const Values&...))
      : apply([=](const char* name, const Call& call) {
          Requirements needs(name);
          const Value result = with_values_of<sizeof...(Values)>(call, density, needs);
          return needs.guarded(result);
        }) {}

  /// The logarithm of one tail.
  template <class... Values>
  Member(Value (*log_tail)(Requirements&, Tail, const Values&...), Tail tail)
      : apply([=](const char* name, const Call& call) {
          Requirements needs(name);
          const Value result = with_values_of<sizeof...(Values)>(call, log_tail, needs, tail);
          return needs.guarded(result);
        }) {}

  /// A random function that checks its arguments.
  template <class... Values>
  Member(Value (*draw)(const RandomArguments&, const Values&...))
      : apply([=](const char* name, const Call& call) {
          return with_values_of<sizeof...(Values)>(call, draw, RandomArguments(name));
        }) {}

  std::function<Value(const char* name, const Call&)> apply;
};

Member exponential_of(const Member& logarithm);

struct Tails {
  Member cdf = {};
  Member lcdf = {};
  Member lccdf = {};
};

/// From a function in the form of the kit's, family_tail(needs, tail, y, ...).
template <class LogTail>
Tails tails_from(LogTail log_tail) {
  const Member lcdf(log_tail, Tail::kLower);
  return {exponential_of(lcdf), lcdf, Member(log_tail, Tail::kUpper)};
}

struct Family {
  std::string name;
  /// The types of the density's arguments. A family whose variate is "ints" has a mass.
  std::string arguments;
  Member density;
  Tails tails;
  Member rng;
  /// Most parameters must be finite, but Stan takes a logit or a normal's sd of any size.
  bool last_may_be_infinite = false;
};

void add_family(Library& library, const Family& family);

/// The formula gives NaN for an argument that varies and is outside its domain. That then fails the
/// whole block, as in Stan, and is not lost in a comparison.
void add_random_function(Library& library, const std::string& name, Builtin builtin);

/// The arguments from this one on must be finite, if they are known. Overflow in those that vary is
/// left to the formulas, since a test would cost every step.
void require_finite_from(int first, const Call& call);

// The parts of the table.
void add_families_of_the_kit(Library& library);
void add_families_on_the_line(Library& library);
void add_positive_families(Library& library);
void add_count_families(Library& library);
void add_von_mises(Library& library);
void add_wiener(Library& library);
void add_regressions(Library& library);
void add_categorical_families(Library& library);
void add_vector_families(Library& library);
void add_matrix_families(Library& library);
void add_dynamic_linear_model(Library& library);

}  // namespace mchmc::detail::stan::distributions
