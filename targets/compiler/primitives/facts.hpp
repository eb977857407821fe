#pragma once

// What the compiler knows of a primitive from its number.

#include <string>

#include "targets/compiler/primitives/primitives.hpp"
#include "targets/compiler/primitives/random.hpp"

namespace mchmc::detail::primitive {

/// A copy that stands for a coordinate of the model as it is written. Only a graph has it.
struct Coordinate : Identity {};

/// The random ones run only on the host, in double.
using All = decltype(Portable() + Random() + List<Coordinate>());

template <class Primitive>
inline constexpr int kNumberOf = All::index_of<Primitive>();

struct Facts {
  std::string name;  // of its type
  int arity;
  double (*value_at)(const double* arguments);
  bool is_comparison;
  bool has_derivative;
  bool has_plain_derivatives;  // as kHasPlainDerivatives says
  bool is_cheap;               // so that it is computed again rather than stored
  bool is_long;                // so that generated code calls it, and does not inline it
  bool keeps_finite;           // finite arguments give a finite value and finite derivatives
  bool is_regular;             // finite arguments and a finite value give finite derivatives
  int strict_count;            // so many of its first arguments are finite wherever its value is
};

const Facts& facts_of(int number);

}  // namespace mchmc::detail::primitive
