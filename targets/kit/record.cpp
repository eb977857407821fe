#include "targets/kit/record.hpp"

#include <algorithm>
#include <array>
#include <cstring>

#include <mchmc/errors.hpp>
#include "targets/kit/non_finite_data.hpp"
#include "targets/kit/trace/cost.hpp"
#include "targets/kit/trace/gradient.hpp"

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

std::vector<const Node*> nodes_behind_terms(const ModelRecord& record) {
  std::vector<View> terms;
  std::transform(record.terms.begin(), record.terms.end(), std::back_inserter(terms), view_of);
  return nodes_behind(terms);
}

/// Only with_gradient() copies a value and holds back its derivative.
bool has_own_gradient(const ModelRecord& record) {
  const std::vector<const Node*> nodes = nodes_behind_terms(record);
  return std::any_of(nodes.begin(), nodes.end(), [](const Node* node) {
    return node->applies<primitive::Identity>() && !node->has_gradient &&
           node->inputs[0].node->has_gradient;
  });
}

/// A parameter that no term reaches has a flat density on the whole line, which cannot be sampled.
void require_every_parameter_used(const ModelRecord& record) {
  const std::vector<const Node*> nodes = nodes_behind_terms(record);
  const std::set<const Node*> used(nodes.begin(), nodes.end());
  for (const Value& value : record.reported) {
    const Node* node = view_of(value).node.get();
    if (node->kind == Node::Kind::kPosition && node->size > 0 && !used.contains(node)) {
      throw InputError("the log density does not depend on the parameter '" + node->name +
                       "': give it a prior");
    }
  }
}

/// What the model has not read goes without a word.
void describe_data(const ModelRecord& record, TargetDefinition& target) {
  if (!record.data) {
    return;
  }
  for (const std::string& name : record.data_read) {
    const NumberArray& array = record.data->at(name);
    target.remarks.add(remarks_on(name, array));
    const std::string entry = array.fault.empty() ? first_non_finite(name, array) : "";
    if (!entry.empty()) {
      target.non_finite_data.push_back("the datum " + entry);
    }
  }
}

TargetDefinition definition_of(ModelRecord& record) {
  if (record.dimension == 0) {
    throw InputError("the model declares no parameter");
  }
  require_every_parameter_used(record);

  TargetDefinition target;
  describe_data(record, target);
  if (!target.non_finite_data.empty() && is_spoilt_by_data(record.terms)) {
    throw InputError("the log density is not finite, because of its data");
  }
  target.coordinates = std::move(record.coordinates);
  target.transformed = std::move(record.transformed);
  target.dimension = record.dimension;
  target.is_traced = true;
  target.has_own_gradient = has_own_gradient(record);
  target.has_data = record.data.has_value();
  target.cost = cost_of(nodes_behind_terms(record), record.dimension);
  target.constraints = {record.parameters, compile_for_host(record.bounds, record.dimension)};
  target.generated = generated_of(record);
  for (VariableInfo& variable : record.variables) {
    target.add(std::move(variable));
  }
  std::array<Routine, 2> routines{};
  target.integers.resize(sizeof(routines) / sizeof(int));
  ConstantPool pool(target);

  Assembler density(pool);
  const DensityParts log_density = totals_of(record.terms);
  target.log_density_constant = log_density.constant;
  assemble_gradient(density, log_density.parts, record.dimension);
  routines[0] = density.finish(target);
  Assembler report(pool);
  assemble_report(report, record.reported);
  routines[1] = report.finish(target);
  std::memcpy(target.integers.data(), routines.data(), sizeof(routines));
  return target;
}

}  // namespace

TargetDefinition define_model(const std::function<void(Model&)>& model,
                              const std::optional<NamedArrays>& data, double free_bytes) {
  ModelRecord record{data, free_bytes};
  try {
    Model traced(record);
    model(traced);
    return definition_of(record);
  } catch (const InputError& error) {
    TargetDefinition so_far;
    describe_data(record, so_far);
    std::vector<std::string> clues = so_far.non_finite_data;
    clues.insert(clues.end(), so_far.remarks.doubts.begin(), so_far.remarks.doubts.end());
    if (clues.empty()) {
      throw;
    }
    throw InputError(with_clues(error.what(), clues));
  }
}

}  // namespace mchmc::detail
