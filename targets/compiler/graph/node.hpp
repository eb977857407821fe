#pragma once

// What a model's function leaves behind: a graph of operations on flat vectors.

#include <cstdint>
#include <string>
#include <vector>

#include <mchmc/kit/value.hpp>
#include "targets/compiler/primitives/on_host.hpp"
#include "targets/shapes.hpp"

namespace mchmc::detail {

struct Node {
  enum class Kind {
    kConstant,
    kPosition,     // the coordinates from `detail` on
    kPrimitive,    // number `detail`, of the inputs, entry by entry
    kDot,          // of two inputs with `detail` entries
    kGather,       // the input's entries at `integers`
    kConcatenate,  // the inputs, whose sizes are `integers`
    kCumulate,
    kRandomKeys,
    kProduct,  // a constant matrix of `detail` columns, times a vector; both are contiguous
  };

  Node(Kind its_kind, int its_size, std::vector<View> its_inputs = {}, int its_detail = 0,
       std::vector<int> its_integers = {});
  Node(Node&&) = default;
  ~Node();

  Kind kind;
  int size;
  mutable std::vector<View> inputs;  // only the destructor changes them
  int detail;
  std::vector<int> integers;
  std::vector<double> numbers;  // of a constant
  mutable std::string name;     // of a datum or a parameter, for messages
  bool has_gradient;
  std::uint64_t serial;  // larger than those of its inputs

  template <class Primitive>
  bool applies() const {
    return kind == Kind::kPrimitive && detail == primitive::All::index_of<Primitive>();
  }
};

/// The inside of a Value, for the kit's own sources.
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

inline bool is_constant(const View& view) {
  return view.node->kind == Node::Kind::kConstant;
}

inline double constant_at(const View& view, int i) {
  return view.node->numbers[view.first + i * view.stride];
}

/// A node whose inputs are all constants is computed at once, and becomes one.
Value value_of(Node node, std::vector<int> shape);

Value constant(std::vector<double> numbers, std::vector<int> shape, std::string name = {});

/// Fresh keys for the random primitives, one an entry. Only a HostProgram can depend on them.
Value random_keys(std::vector<int> shape);

/// The same entries in another shape.
Value reshaped(const Value& value, std::vector<int> shape);

/// The entries with these flat indices, which must be in range.
Value gathered(const Value& value, std::vector<int> indices, std::vector<int> shape);

/// The arguments are scalars or have one shape. With `is_held`, no derivative passes through.
Value apply_primitive(int primitive, const std::vector<Value>& arguments, bool is_held = false);

template <class Primitive, class... Arguments>
Value applied(const Arguments&... arguments) {
  static_assert(sizeof...(arguments) == Primitive::kArity);
  return apply_primitive(primitive::All::index_of<Primitive>(), {Value(arguments)...});
}

/// Such as "a vector of 8" or "'y' (a 3 x 2 matrix)".
std::string describe(const Value& value);

/// Throws InputError, in the name of `function`, unless the value has this many axes.
void require_axes(const Value& value, std::size_t axes, std::string_view function);

}  // namespace mchmc::detail
