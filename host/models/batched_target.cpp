#include "host/models/batched_target.hpp"

#include <fmt/format.h>

#include <mchmc/errors.hpp>
#include "host/catalogue/catalogue.hpp"

namespace mchmc::detail {
namespace {

void require_distinct_names(const TargetDefinition& target) {
  TakenNames taken;
  for (const VariableInfo& variable : target.variables) {
    if (const std::optional<std::string> name = taken.claim(variable)) {
      throw InputError(fmt::format(
          "every variable of a batched density needs a name of its own, not '{}'", *name));
    }
  }
}

/// Adds the variables that name the coordinates, and then the derived ones.
void add_variables(const std::vector<VariableInfo>& named, const std::vector<VariableInfo>& derived,
                   TargetDefinition& target) {
  if (named.empty()) {
    target.add_vector("x", target.dimension);
  } else if (entry_count(named) != target.dimension) {
    throw InputError(
        fmt::format("BatchedDensity::variables has {} entries in all, but its dimension is {}",
                    entry_count(named), target.dimension));
  }
  for (const VariableInfo& variable : named) {
    target.add({variable.name, variable.shape});
  }
  target.coordinates = target.names;
  for (const VariableInfo& variable : derived) {
    target.add({.name = variable.name, .shape = variable.shape, .is_derived = true});
  }
  require_distinct_names(target);
}

/// The user's functions, with their type erased.
template <class T>
BatchedCalls calls_of(const BatchedDensity<T>& density) {
  BatchedCalls calls = {
      .backend = density.memory == Memory::kDevice ? BackendKind::kCuda : BackendKind::kCpu,
      .precision = kIsFloat<T> ? Precision::kFloat : Precision::kDouble,
      .evaluate = {},
      .derive = {},
      .takes_any_number_of_chains = density.takes_any_number_of_chains};
  const int dimension = density.dimension;
  calls.evaluate = [dimension, evaluate = density.evaluate](int chains, const void* positions,
                                                            void* log_densities, void* gradients,
                                                            CudaStream stream) {
    evaluate({chains, dimension, static_cast<const T*>(positions), static_cast<T*>(log_densities),
              static_cast<T*>(gradients), stream});
  };
  if (const int count = entry_count(density.derived); count > 0) {
    calls.derive = [dimension, count, derive = density.derive](int chains, const void* positions,
                                                               void* values, CudaStream stream) {
      derive({chains, dimension, static_cast<const T*>(positions), count, static_cast<T*>(values),
              stream});
    };
  }
  return calls;
}

}  // namespace

template <class T>
Target batched_target(const BatchedDensity<T>& density) {
  if (density.dimension < 1 || !density.evaluate) {
    throw InputError("a batched density needs a dimension from 1 and a function");
  }
  if (density.derived.empty() == static_cast<bool>(density.derive)) {
    throw InputError(
        "BatchedDensity::derived and BatchedDensity::derive go together: give both or neither");
  }
  if (!(density.cost >= 0 && std::isfinite(density.cost))) {
    throw InputError(
        fmt::format("BatchedDensity::cost must be finite and not negative, not {}", density.cost));
  }

  Target target = {{}, supplied_density()};
  TargetDefinition& definition = target.definition;
  definition.dimension = density.dimension;
  definition.has_own_gradient = true;
  definition.workspace = Supplied::kWorkRowCount;
  definition.cost = Cost::of_one_pass(density.dimension, 0, definition.workspace);
  definition.cost.operations = std::max(definition.cost.operations, density.cost);
  add_variables(density.variables, density.derived, definition);
  target.density.batched = calls_of(density);
  target.density.reports_position = !target.density.batched->derive;
  return target;
}

template Target batched_target(const BatchedDensity<float>&);
template Target batched_target(const BatchedDensity<double>&);

}  // namespace mchmc::detail
