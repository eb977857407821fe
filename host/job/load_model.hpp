#pragma once

#include <mchmc/job.hpp>
#include <mchmc/log_density.hpp>
#include "host/models/bound_model.hpp"

namespace mchmc::detail {

/// The density if one is given, and else the job's built-in target or model file, with the job's
/// data. Throws InputError for an option that does not apply to it.
CompiledModel load_model(const Job& job, const LogDensity& density = {},
                         const Control& control = {});

/// A built-in target or a model file, with all done that needs no data.
ModelSource load_source(const std::string& name, const Control& control);

/// Of a model that has been traced and compiled.
Target kit_target(TargetDefinition definition);

}  // namespace mchmc::detail
