#include "targets/compiler/host_program.hpp"

#include <algorithm>

#include "targets/compiler/compile.hpp"
#include "targets/compiler/graph/graph.hpp"
#include "targets/compiler/graph/values.hpp"
#include "targets/compiler/interpreter/interpreter.hpp"

namespace mchmc::detail {
namespace {

int count_random_keys(const std::vector<Value>& values) {
  int count = 0;
  for (const NodePointer& node : nodes_of(graph_of(values))) {
    count = size_of({count + (node->kind == Node::Kind::kRandomKeys ? node->size : 0)});
  }
  return count;
}

}  // namespace

HostProgram compile_for_host(const std::vector<Value>& values, int dimension) {
  int output_count = 0;
  for (const Value& value : values) {
    output_count = size_of({output_count + value.size()});
  }
  auto [workspace, reals, integers] = compile_outputs(values, dimension);
  return {count_random_keys(values), output_count, workspace, std::move(reals),
          std::move(integers)};
}

std::vector<double> run_on_host(const HostProgram& program, std::span<const double> inputs) {
  // The interpreter's views are of writable memory, and may point one past an empty array.
  std::vector<double> position(inputs.size() + 1);
  std::copy(inputs.begin(), inputs.end(), position.begin());
  std::vector<double> outputs(program.output_count + 1);
  std::vector<double> workspace(program.workspace + 1);
  const TargetData<double> data = {0, program.reals.data(), program.integers.data()};
  Interpreter<double, Solo, primitive::All>::run(
      {Solo{}, data, {position.data()}, {workspace.data()}}, {outputs.data()}, 0);
  outputs.pop_back();
  return outputs;
}

bool is_random(const std::vector<Value>& values) {
  return std::ranges::any_of(values,
                             [](const Value& value) { return view_of(value).node->is_random; });
}

}  // namespace mchmc::detail
