// The solver finds the derivatives of its values as it goes, and the adjoints are products with
// those.

#include "targets/compiler/loops/adjoints.hpp"
#include "targets/compiler/ode/system.hpp"
#include "targets/shapes.hpp"

namespace mchmc::detail {
namespace {

Loop adding_to_given(int of_columns, const Access& of_given, const std::vector<int>& columns) {
  LoopBuilder loop({1});
  for (int column = 0; column < std::ssize(columns); ++column) {
    const Access entry = {of_given.buffer, of_given.first + columns[column] * of_given.stride};
    loop.effect(Statement::Kind::kAccumulate, entry, loop.load({of_columns, column}));
  }
  return std::move(loop.loop());
}

/// A value's derivative in its own time is the slope there.
Loop adding_to_times(const OdeAction& forward, Adjoints& adjoints) {
  const OdeArrays& arrays = forward.arrays;
  const int states = forward.code.shape.states;
  const int first_slope = forward.code.shape.columns * arrays.time_count * states;
  LoopBuilder loop({arrays.time_count});
  int total = kAbsent;
  for (int i = 0; i < states; ++i) {
    const int of_value = loop.load(adjoints.beside(Access{arrays.values, i, states}));
    const int slope = loop.load({arrays.derivatives, first_slope + i, states});
    const int term = loop.apply<primitive::AbsorbingMultiply>(of_value, slope);
    total = i == 0 ? term : loop.apply<primitive::Add>(total, term);
  }
  loop.effect(Statement::Kind::kAccumulate, adjoints.beside(arrays.times), total);
  return std::move(loop.loop());
}

}  // namespace

std::vector<Action> reverse_of(OdeAction& forward, Adjoints& adjoints) {
  OdeArrays& arrays = forward.arrays;
  if (!adjoints.exists_for(arrays.values)) {
    return {};
  }
  Procedure& procedure = adjoints.procedure();
  const std::vector<int> columns = adjoints.is_wanted_of(arrays.given.buffer)
                                       ? forward.system->with_gradient
                                       : std::vector<int>();
  forward.code = code_of(*forward.system, columns);
  OdeShape& shape = forward.code.shape;
  shape.has_time_slopes = adjoints.is_wanted_of(arrays.times.buffer) ? 1 : 0;
  const int count = arrays.time_count * shape.states;
  if (const int matrices = shape.columns + shape.has_time_slopes; matrices > 0) {
    arrays.derivatives = procedure.add_buffer({Space::kWork, size_of({matrices, count})});
  }

  std::vector<Action> actions;
  if (shape.columns > 0) {
    const int of_columns = procedure.add_buffer({Space::kWork, shape.columns});
    actions.emplace_back(MatrixAction{MatrixOperation::kAddProduct,
                                      {1, count, shape.columns},
                                      adjoints.beside(MatrixAccess{arrays.values, 0, count, 1}),
                                      {arrays.derivatives, 0, count, 1},
                                      {of_columns, 0, shape.columns, 1}});
    actions.emplace_back(adding_to_given(of_columns, adjoints.beside(arrays.given), columns));
  }
  if (shape.has_time_slopes != 0) {
    actions.emplace_back(adding_to_times(forward, adjoints));
  }
  return actions;
}

}  // namespace mchmc::detail
