#include "targets/compiler/host_program.hpp"

#include <algorithm>
#include <cstring>

#include "targets/kit/program/interpreter.hpp"
#include "targets/kit/trace/assembler.hpp"

namespace mchmc::detail {

HostProgram compile_for_host(const std::vector<Value>& values, int dimension) {
  TargetDefinition program;
  program.integers.resize(sizeof(Routine) / sizeof(int));
  ConstantPool pool(program);
  Assembler assembler(pool);
  std::vector<View> views;
  std::transform(values.begin(), values.end(), std::back_inserter(views), view_of);
  int keys = 0;
  for (const Node* node : nodes_behind(views)) {
    if (node->kind == Node::Kind::kRandomKeys) {
      assembler.place(*node, {Space::kPosition, dimension + keys});
      keys += node->size;
    } else {
      assembler.compute(*node);
    }
  }
  Place out = {Space::kOutput};
  for (const Value& value : values) {
    assembler.emit({.opcode = Opcode::kApply,
                    .count = value.size(),
                    .in = {assembler.place_of(view_of(value))},
                    .out = out});
    out.first += value.size();
  }
  const Routine routine = assembler.finish(program);
  std::memcpy(program.integers.data(), &routine, sizeof(routine));
  return {keys, out.first, program.workspace, std::move(program.reals),
          std::move(program.integers)};
}

std::vector<double> run_on_host(const HostProgram& program, std::span<const double> inputs) {
  std::vector<double> outputs(program.output_count + 1);
  std::vector<double> workspace(program.workspace + 1);
  const TargetData<double> data = {0, program.reals.data(), program.integers.data()};
  Interpreter<double, Solo, primitive::All>::run(
      {Solo{}, data, {const_cast<double*>(inputs.data())}, {workspace.data()}}, {outputs.data()},
      0);
  outputs.pop_back();
  return outputs;
}

bool is_random(const std::vector<Value>& values) {
  std::vector<View> views;
  std::transform(values.begin(), values.end(), std::back_inserter(views), view_of);
  return std::ranges::any_of(
      nodes_behind(views), [](const Node* node) { return node->kind == Node::Kind::kRandomKeys; });
}

}  // namespace mchmc::detail
