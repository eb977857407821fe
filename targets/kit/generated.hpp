#pragma once

#include <vector>

#include <mchmc/variables.hpp>
#include "targets/compiler/host_program.hpp"

namespace mchmc::detail {

struct ModelRecord;

/// The values that a model computes for kept draws only.
struct Generated {
  std::vector<VariableInfo> variables;
  HostProgram program;
};

Generated generated_of(const ModelRecord& record);

}  // namespace mchmc::detail
