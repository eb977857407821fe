#pragma once

// Defines the functions that the kit's headers declare for a Family. Each macro takes the
// function's name, the Family, and the names of the function's parameters.

#include <initializer_list>

#include <mchmc/kit/random.hpp>
#include "targets/kit/distributions/family.hpp"

// NOLINTBEGIN(bugprone-macro-parentheses): the arguments are names and lists of parameters.

// A list of up to four parameters of one type, from their names.
#define MCHMC_UP_TO_ONE(Type, name) const Type& name
#define MCHMC_UP_TO_TWO(Type, name, ...) \
  const Type& name __VA_OPT__(, MCHMC_UP_TO_ONE(Type, __VA_ARGS__))
#define MCHMC_UP_TO_THREE(Type, name, ...) \
  const Type& name __VA_OPT__(, MCHMC_UP_TO_TWO(Type, __VA_ARGS__))
#define MCHMC_UP_TO_FOUR(Type, name, ...) \
  const Type& name __VA_OPT__(, MCHMC_UP_TO_THREE(Type, __VA_ARGS__))
#define MCHMC_PARAMETERS(Type, ...) __VA_OPT__(MCHMC_UP_TO_FOUR(Type, __VA_ARGS__))

#define MCHMC_VALUES(...)        \
  std::initializer_list<Value> { \
    __VA_ARGS__                  \
  }

#define MCHMC_DEFINE_TEMPLATE(name, result, ...)        \
  template <class>                                      \
  Value name(MCHMC_PARAMETERS(Argument, __VA_ARGS__)) { \
    return result;                                      \
  }                                                     \
  template Value name<>(MCHMC_PARAMETERS(Argument, __VA_ARGS__))

#define MCHMC_DEFINE_MEMBER(name, member, ...) \
  MCHMC_DEFINE_TEMPLATE(name, member.apply(#name, MCHMC_VALUES(__VA_ARGS__)), __VA_ARGS__)

#define MCHMC_DEFINE_DENSITY(name, family, ...) \
  MCHMC_DEFINE_TEMPLATE(name, density_of(family, #name, MCHMC_VALUES(__VA_ARGS__)), __VA_ARGS__)

/// For the densities of 0.1.0, which are no templates.
#define MCHMC_DEFINE_PLAIN_DENSITY(name, family, ...)            \
  Value name(MCHMC_PARAMETERS(Value, __VA_ARGS__)) {             \
    return density_of(family, #name, MCHMC_VALUES(__VA_ARGS__)); \
  }                                                              \
  static_assert(true, "a semicolon follows, as after the other macros")

#define MCHMC_DEFINE_TAILS(stem, family, ...)                       \
  MCHMC_DEFINE_MEMBER(stem##_cdf, family.tails.cdf, __VA_ARGS__);   \
  MCHMC_DEFINE_MEMBER(stem##_lcdf, family.tails.lcdf, __VA_ARGS__); \
  MCHMC_DEFINE_MEMBER(stem##_lccdf, family.tails.lccdf, __VA_ARGS__)

#define MCHMC_DEFINE_RNG(name, family, ...) MCHMC_DEFINE_MEMBER(name, family.rng, __VA_ARGS__)

// NOLINTEND(bugprone-macro-parentheses)
