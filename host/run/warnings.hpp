#pragma once

#include <mchmc/summary.hpp>
#include "host/run/sampling.hpp"

namespace mchmc::detail {

/// Every reason to doubt a run. docs/diagnostics.md explains each code. Warnings are stored with
/// a run, for whoever reads its folder, and so name options as flags.
std::vector<Warning> warnings_of(const Plan& plan, const Tuned& tuned, const Sampled& sampled,
                                 const Summary& summary);

}  // namespace mchmc::detail
