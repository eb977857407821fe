#pragma once

namespace mchmc::detail::primitive {

/// The base of a primitive with so many arguments.
template <int Arity>
struct Takes {
  static constexpr int kArity = Arity;
};

}  // namespace mchmc::detail::primitive
