#pragma once

// Defines the functions that the kit's headers declare for a Family. Each macro takes the
// function's name, the Family, and the number of its parameters, which do not include y.

#include <initializer_list>

#include <mchmc/kit/random.hpp>
#include "targets/kit/distributions/family.hpp"

// NOLINTBEGIN(bugprone-macro-parentheses): the arguments are names and lists of parameters.

// So many names, each after the prefix. With a type for a prefix, they are a list of parameters.
#define MCHMC_NAMES_0(prefix)
#define MCHMC_NAMES_1(prefix) prefix a
#define MCHMC_NAMES_2(prefix) prefix a, prefix b
#define MCHMC_NAMES_3(prefix) prefix a, prefix b, prefix c
#define MCHMC_LIST(first, ...) first __VA_OPT__(, ) __VA_ARGS__
#define MCHMC_Y_AND_NAMES(prefix, count) MCHMC_LIST(prefix y, MCHMC_NAMES_##count(prefix))
#define MCHMC_VALUES(...)        \
  std::initializer_list<Value> { \
    __VA_ARGS__                  \
  }

#define MCHMC_DEFINE_TEMPLATE(name, parameters, result) \
  template <class>                                      \
  Value name parameters {                               \
    return result;                                      \
  }                                                     \
  template Value name<> parameters

#define MCHMC_DEFINE_DENSITY(name, family, count)                          \
  MCHMC_DEFINE_TEMPLATE(name, (MCHMC_Y_AND_NAMES(const Argument&, count)), \
                        density_of(family, #name, MCHMC_VALUES(MCHMC_Y_AND_NAMES(, count))))

/// For the densities of 0.1.0, which are no templates.
#define MCHMC_DEFINE_PLAIN_DENSITY(name, family, count)                         \
  Value name(MCHMC_Y_AND_NAMES(const Value&, count)) {                          \
    return density_of(family, #name, MCHMC_VALUES(MCHMC_Y_AND_NAMES(, count))); \
  }                                                                             \
  static_assert(true, "a semicolon follows, as after the other macros")

#define MCHMC_DEFINE_TAIL(name, member, count)                             \
  MCHMC_DEFINE_TEMPLATE(name, (MCHMC_Y_AND_NAMES(const Argument&, count)), \
                        member.apply(#name, MCHMC_VALUES(MCHMC_Y_AND_NAMES(, count))))

#define MCHMC_DEFINE_TAILS(stem, family, count)             \
  MCHMC_DEFINE_TAIL(stem##_cdf, family.tails.cdf, count);   \
  MCHMC_DEFINE_TAIL(stem##_lcdf, family.tails.lcdf, count); \
  MCHMC_DEFINE_TAIL(stem##_lccdf, family.tails.lccdf, count)

#define MCHMC_DEFINE_RNG(name, family, count)                         \
  MCHMC_DEFINE_TEMPLATE(name, (MCHMC_NAMES_##count(const Argument&)), \
                        family.rng.apply(#name, MCHMC_VALUES(MCHMC_NAMES_##count())))

// NOLINTEND(bugprone-macro-parentheses)
