#include "targets/kit/record.hpp"

#include <fmt/format.h>

#include <algorithm>

#include <mchmc/errors.hpp>
#include "targets/compiler/graph/density_call.hpp"
#include "targets/compiler/graph/graph.hpp"
#include "targets/compiler/graph/values.hpp"
#include "targets/kit/non_finite_data.hpp"

namespace mchmc::detail {
namespace {

/// What a reported value takes in the leanest run: its rows in one tile of chains, and its
/// moments in the summary. The run's plan later counts all that it does take.
constexpr double kLeastBytesPerValue = 256;

/// Only with_gradient() holds back a derivative.
bool has_own_gradient(const std::vector<NodePointer>& nodes) {
  return std::ranges::any_of(nodes, [](const NodePointer& node) {
    return node->applies<primitive::Held>() && node->inputs[0].node->has_gradient;
  });
}

/// A parameter that no term reaches has a flat density on the whole line, which cannot be sampled.
void require_every_parameter_used(const ModelRecord& record, const std::vector<NodePointer>& used) {
  for (const Value& value : record.reported) {
    const Node* node = view_of(value).node.get();
    if (node->kind == Node::Kind::kPosition && node->size > 0 &&
        !std::ranges::binary_search(used, node->serial, {}, &Node::serial)) {
      throw InputError("the log density does not depend on the parameter '" + node->data().name +
                       "': give it a prior");
    }
  }
}

/// Whether a flat prior on it has no finite mass.
bool is_unbounded(Support::Kind kind) {
  using enum Support::Kind;
  constexpr std::array kUnbounded = {kNone,   kLower,     kUpper,      kOrdered,
                                     kAffine, kSumToZero, kCovariance, kCovarianceFactor};
  return std::ranges::count(kUnbounded, kind) > 0;
}

std::vector<std::string> parameters_with_improper_prior(const ModelRecord& record,
                                                        const std::vector<NodePointer>& used) {
  for (const Value& term : record.terms) {
    if (!record.jacobians.contains(view_of(term).node.get())) {
      mark_as_having_prior(term);
    }
  }
  std::set<int> flat;  // their first coordinates
  for (const NodePointer& node : used) {
    if (node->kind == Node::Kind::kPosition && node->size > 0 && !node->has_prior) {
      flat.insert(node->detail);
    }
  }
  std::vector<std::string> names;
  for (const ParameterPlace& place : record.parameters) {
    const VariableInfo& variable = record.variables[place.variable];
    if (flat.contains(place.first_coordinate) && is_unbounded(place.kind) &&
        size_of(variable.shape) > 0) {
      names.push_back(variable.name);
    }
  }
  return names;
}

/// What the model has not read goes without a word.
void describe_data(const ModelRecord& record, TargetDefinition& target) {
  if (!record.data) {
    return;
  }
  for (const std::string& name : record.data_read) {
    const NumberArray& array = record.data->at(name);
    const int first_level = record.words_from_one.contains(name) ? 1 : 0;
    target.data.push_back({.name = name, .first_level = first_level});
    target.remarks.add(remarks_on(name, array, first_level));
    const std::string entry =
        array.fault.empty() ? first_non_finite(name, array, record.first_index) : "";
    if (!entry.empty()) {
      target.non_finite_data.push_back("the datum " + entry);
    }
  }
}

TargetDefinition definition_of(ModelRecord& record, const CompilerOptions& options) {
  if (record.dimension == 0) {
    throw InputError("the model declares no parameter");
  }
  TargetDefinition target;
  {
    const std::vector<NodePointer> nodes = nodes_of(graph_of(record.terms));
    require_every_parameter_used(record, nodes);
    target.has_own_gradient = has_own_gradient(nodes);
    target.with_improper_prior = parameters_with_improper_prior(record, nodes);
  }
  describe_data(record, target);
  if (!target.non_finite_data.empty() && is_spoilt_by_data(record.terms)) {
    throw InputError("the log density is not finite, because of its data");
  }
  target.coordinates = std::move(record.coordinates);
  target.transformed = std::move(record.transformed);
  target.dimension = record.dimension;
  target.has_data = record.data.has_value();
  target.constraints = {record.parameters, compile_for_host(record.bounds, record.dimension)};
  target.generated = generated_of(record);
  for (VariableInfo& variable : record.variables) {
    target.add(std::move(variable));
  }
  auto [written, centred, fixed_priors, constant, ode_tolerance] =
      compile_density(record.terms, record.reported, record.dimension, options);
  target.adopt(std::move(written));
  target.centred_form = std::move(centred);
  target.fixed_priors = std::move(fixed_priors);
  target.log_density_constant = constant;
  target.ode_tolerance = ode_tolerance;
  return target;
}

}  // namespace

void require_room_for(const ModelRecord& record, const std::vector<int>& shape) {
  constexpr double kBytesPerGigabyte = 1e9;
  const int entries = record.reported_entries + record.generated_entries + size_of(shape);
  if (entries > kMostEntries) {
    throw InputError(fmt::format("with it the model would have {} values, and the most is {}",
                                 entries, kMostEntries));
  }
  if (const double bytes = entries * kLeastBytesPerValue; bytes > record.free_bytes) {
    throw InputError(fmt::format(
        "{} cannot fit: with it the model would have {} values, which take at least {:.3g} GB of "
        "memory, and {:.3g} GB are free",
        describe(shape), entries, bytes / kBytesPerGigabyte,
        record.free_bytes / kBytesPerGigabyte));
  }
}

TargetDefinition define_model(const std::function<void(Model&)>& model,
                              const std::optional<NamedArrays>& data, double free_bytes,
                              const CompilerOptions& options) {
  ModelRecord record{data, free_bytes};
  return define_model(model, record, options);
}

TargetDefinition define_model(const std::function<void(Model&)>& model, ModelRecord& record,
                              const CompilerOptions& options) {
  try {
    Model traced(record);
    model(traced);
    return definition_of(record, options);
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
