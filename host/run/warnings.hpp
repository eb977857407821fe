#pragma once

#include <mchmc/summary.hpp>
#include "host/run/sampling.hpp"

namespace mchmc::detail {

/// Every reason to doubt a run. docs/diagnostics.md explains each code.
std::vector<Warning> warnings_of(const Plan& plan, const Tuned& tuned, const Sampled& sampled,
                                 const Summary& summary);

}  // namespace mchmc::detail
