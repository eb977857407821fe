#pragma once

#include <optional>

#include <mchmc/job.hpp>
#include <mchmc/log_density.hpp>
#include "host/models/bound_model.hpp"

namespace mchmc::detail {

/// Those of a built-in target's options that apply to it, with their defaults.
struct BuiltinSizes {
  std::optional<int> dimension = {};
  std::optional<double> kappa = {};
};

/// Empty unless the job's own target is to be sampled, and is built in.
BuiltinSizes builtin_sizes(const Job& job, const LogDensity& density);

/// The density if one is given, and else the job's built-in target or model file, with the job's
/// data. Throws InputError for an option that does not apply to it.
CompiledModel load_model(const Job& job, const LogDensity& density = {},
                         const Control& control = {});

}  // namespace mchmc::detail
