#pragma once

// Values, which are views with shapes: how the kit and other front ends build a graph.

#include <functional>
#include <string_view>

#include "targets/compiler/graph/build.hpp"
#include "targets/shapes.hpp"

namespace mchmc::detail {

/// The inside of a Value, for the library's own sources.
struct ValueAccess {
  static const View& view(const Value& value) { return value.view_; }
  static Value make(View view, std::vector<int> shape) {
    return {std::move(view), std::move(shape)};
  }

  static WrittenIndex written(Index index) { return index.written_; }
  static const Value& holds(const Condition& condition) { return condition.holds_; }
  static Condition condition(Value holds) { return Condition(std::move(holds)); }
};

inline const View& view_of(const Value& value) {
  return ValueAccess::view(value);
}

Value value_of(Node node, std::vector<int> shape);

Value constant(std::vector<double> numbers, std::vector<int> shape, std::string name = {});

/// Fresh keys for the random primitives, one an entry. Only a HostProgram can depend on them.
Value random_keys(std::vector<int> shape);

/// While one lives, this thread's random_keys() are constants from its source. So a random function
/// of constants is drawn at once.
class KnownKeys {
 public:
  explicit KnownKeys(std::function<double()> source);
  KnownKeys(const KnownKeys&) = delete;
  KnownKeys& operator=(const KnownKeys&) = delete;
  ~KnownKeys();

  double next() const { return source_(); }

 private:
  std::function<double()> source_;
  const KnownKeys* outer_;
};

/// The same entries in another shape.
Value reshaped(const Value& value, std::vector<int> shape);

inline Value flattened(const Value& value) {
  return reshaped(value, {value.size()});
}

/// first, first + 1, and so on.
Value counting_from(double first, int count);

/// The entries with these flat indices, which must be in range.
Value gathered(const Value& value, std::vector<int> indices, std::vector<int> shape);

/// The arguments are scalars or have one shape.
Value apply_primitive(int primitive, const std::vector<Value>& arguments);

template <class Primitive, class... Arguments>
Value applied(const Arguments&... arguments) {
  static_assert(sizeof...(arguments) == Primitive::kArity);
  return apply_primitive(primitive::kNumberOf<Primitive>, {Value(arguments)...});
}

inline Value without_gradient(const Value& value) {
  return applied<primitive::Held>(value);
}

/// A positive parameter is one, and so needs no test of its sign.
inline bool is_exponential(const Value& value) {
  return view_of(value).node->applies<primitive::Exp>();
}

/// Such as "a vector of 8" or "'y' (a 3 x 2 matrix)".
std::string describe(const Value& value);

/// Throws InputError, in the name of `function`, unless the value has this many axes.
void require_axes(const Value& value, std::size_t axes, std::string_view function);

}  // namespace mchmc::detail
