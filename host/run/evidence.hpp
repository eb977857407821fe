#pragma once

#include <mchmc/summary.hpp>
#include "host/job/plan.hpp"

namespace mchmc::detail {

/// Gives the summary of a tempered run its evidence, and says what that is worth.
void add_evidence(const Plan& plan, const TemperingTask& task, const Tempered& tempered,
                  Summary& summary);

}  // namespace mchmc::detail
