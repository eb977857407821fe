#pragma once

#include <mchmc/control.hpp>
#include <mchmc/job.hpp>
#include <mchmc/log_density.hpp>
#include "host/ensemble/ensemble.hpp"

namespace mchmc::detail {

/// The density if one is given, and else the job's built-in target or model file, with its data.
/// Fills in the options that the target decides, and throws InputError for one that does not apply.
Target load_target(Job& job, const LogDensity& density = {}, const Control& control = {});

}  // namespace mchmc::detail
