#pragma once

// The type of a Stan expression. It has no sizes and no constraint.

#include <optional>
#include <string>
#include <vector>

namespace mchmc::detail::stan {

enum class Base { kVoid, kInt, kReal, kVector, kRowVector, kMatrix, kTuple, kFunction };

struct Type {
  Base base = Base::kVoid;
  int array_axes = 0;
  std::vector<Type> parts = {};  // of a tuple

  bool is(Base wanted) const { return base == wanted && array_axes == 0; }
  bool is_scalar() const { return is(Base::kInt) || is(Base::kReal); }

  /// Those of a vector or a matrix, which follow the array's.
  int element_axes() const;
  int axes() const { return array_axes + element_axes(); }

  Type with_array_axes(int count) const { return {base, count, parts}; }

  friend bool operator==(const Type&, const Type&) = default;
};

/// As a program spells it, such as "array[,] real".
std::string to_text(const Type& type);
/// With commas between them.
std::string to_text(const std::vector<Type>& types);

/// How many ints must become reals for the one to stand for the other, if it can.
std::optional<int> promotions(const Type& given, const Type& wanted);

/// The narrowest type that both can stand for.
std::optional<Type> common_type(const Type& a, const Type& b);

}  // namespace mchmc::detail::stan
