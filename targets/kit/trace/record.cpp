#include "mchmc/targets/kit/trace/record.hpp"

#include <algorithm>
#include <array>
#include <cstring>

#include "mchmc/errors.hpp"
#include "mchmc/targets/kit/trace/gradient.hpp"

namespace mchmc::detail {
namespace {

void assemble_report(Assembler& assembler, const std::vector<Value>& reported) {
  std::vector<View> views;
  std::transform(reported.begin(), reported.end(), std::back_inserter(views), view_of);
  for (const Node* node : nodes_behind(views)) {
    assembler.compute(*node);
  }
  Place out = {Space::kOutput};
  for (const Value& value : reported) {
    assembler.emit({.opcode = Opcode::kApply,
                    .count = value.size(),
                    .in = {assembler.place_of(view_of(value))},
                    .out = out});
    out.first += value.size();
  }
}

/// A parameter that no term reaches has a flat density on the whole line, which cannot be sampled.
void require_every_parameter_used(const ModelRecord& record) {
  std::vector<View> terms;
  std::transform(record.terms.begin(), record.terms.end(), std::back_inserter(terms), view_of);
  const std::vector<const Node*> nodes = nodes_behind(terms);
  const std::set<const Node*> used(nodes.begin(), nodes.end());
  for (const Value& value : record.reported) {
    const Node* node = view_of(value).node.get();
    if (node->kind == Node::Kind::kPosition && node->size > 0 && !used.contains(node)) {
      throw InputError("the log density does not depend on the parameter '" + node->name +
                       "': give it a prior");
    }
  }
}

}  // namespace

TargetDefinition define_model(const std::function<void(Model&)>& model,
                              const std::optional<NamedArrays>& data) {
  ModelRecord record{data};
  Model traced(record);
  model(traced);
  if (record.dimension == 0) {
    throw InputError("the model declares no parameter");
  }
  require_every_parameter_used(record);

  TargetDefinition target;
  target.dimension = record.dimension;
  target.is_traced = true;
  target.names = std::move(record.names);
  std::array<Routine, 2> routines{};
  target.integers.resize(sizeof(routines) / sizeof(int));
  ConstantPool pool(target);

  Assembler density(pool);
  assemble_gradient(density, totals_of(record.terms), record.dimension);
  routines[0] = density.finish(target);
  Assembler report(pool);
  assemble_report(report, record.reported);
  routines[1] = report.finish(target);
  std::memcpy(target.integers.data(), routines.data(), sizeof(routines));
  return target;
}

}  // namespace mchmc::detail
