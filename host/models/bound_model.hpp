#pragma once

// The inside of a CompiledModel.

#include <functional>

#include <mchmc/compiled_model.hpp>
#include <mchmc/control.hpp>
#include "host/ensemble/ensemble.hpp"

namespace mchmc::detail {

struct BoundModel {
  Target target;
  /// Makes the same model's target for another job's data. It is empty if the model takes none.
  std::function<Target(const Job&, const Control&)> target_for = {};
  std::vector<VariableInfo> variables = {};  // with the generated ones; make() fills it
};

struct ModelAccess {
  static CompiledModel make(BoundModel bound) {
    bound.variables = variables_with_generated(bound.target.definition);
    return CompiledModel(std::make_shared<const BoundModel>(std::move(bound)));
  }

  static const BoundModel& inside(const CompiledModel& model) { return *model.bound_; }
};

inline const Target& target_in(const CompiledModel& model) {
  return ModelAccess::inside(model).target;
}

}  // namespace mchmc::detail
