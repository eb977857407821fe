#pragma once

#include <type_traits>

#include "cuda/core/portability.hpp"

namespace mchmc::detail::primitive {

/// The base of a primitive with so many arguments.
template <int Arity>
struct Takes {
  static constexpr int kArity = Arity;
};

template <class... Primitives>
struct List {
  static constexpr int kCount = sizeof...(Primitives);

  template <class... Others>
  constexpr List<Primitives..., Others...> operator+(List<Others...> /*others*/) const {
    return {};
  }

  template <class Wanted>
  static constexpr bool contains() {
    return (std::is_same_v<Wanted, Primitives> || ...);
  }

  template <class Wanted>
  static constexpr int index_of() {
    int index = 0;
    static_cast<void>(((std::is_same_v<Wanted, Primitives> || (++index, false)) || ...));
    return index;
  }

  /// Calls visit(primitive) for the one at this index.
  template <class Visit>
  MCHMC_FN static void visit(int index, Visit visitor) {
    int place = 0;
    static_cast<void>(((index == place++ && (visitor(Primitives{}), true)) || ...));
  }
};

inline constexpr int kMostArguments = 4;

/// The primitive, with its k-th argument from argument(k).
template <class Primitive, class Argument>
MCHMC_FN auto apply(Argument argument) {
  if constexpr (Primitive::kArity == 1) {
    return Primitive::at(argument(0));
  } else if constexpr (Primitive::kArity == 2) {
    return Primitive::at(argument(0), argument(1));
  } else if constexpr (Primitive::kArity == 3) {
    return Primitive::at(argument(0), argument(1), argument(2));
  } else {
    return Primitive::at(argument(0), argument(1), argument(2), argument(3));
  }
}

/// One copy of a long formula compiles sooner than many, and a call costs it little.
template <class Primitive, class... Arguments>
MCHMC_OUTLINED auto called(Arguments... arguments) {
  return Primitive::at(arguments...);
}

}  // namespace mchmc::detail::primitive
