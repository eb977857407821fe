#pragma once

// The inside of a CompiledModel.

#include <functional>

#include <mchmc/compiled_model.hpp>
#include <mchmc/control.hpp>
#include "host/ensemble/ensemble.hpp"

namespace mchmc::detail {

/// Makes a model's target for a job's data.
struct TargetMaker : std::function<Target(const Job&, const Control&)> {
  using function::function;
  bool is_builtin = false;
};

struct BoundModel {
  Target target;
  TargetMaker target_for = {};               // It is empty if the model takes no data.
  std::vector<VariableInfo> variables = {};  // with the generated ones; make() fills it
};

struct ModelAccess {
  static CompiledModel make(BoundModel bound) {
    bound.variables = variables_with_generated(bound.target.definition);
    return CompiledModel(std::make_shared<const BoundModel>(std::move(bound)));
  }

  static const BoundModel& inside(const CompiledModel& model) { return *model.bound_; }

  static ModelSource make(TargetMaker maker) {
    return ModelSource(std::make_shared<const TargetMaker>(std::move(maker)));
  }

  static const TargetMaker& inside(const ModelSource& source) { return *source.maker_; }
};

inline const Target& target_in(const CompiledModel& model) {
  return ModelAccess::inside(model).target;
}

}  // namespace mchmc::detail
