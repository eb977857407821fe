#pragma once

// The checks of one target at four of its starts: the gradient against finite differences, and the
// GPU against the CPU.

#include "host/check/finding.hpp"
#include "host/job/plan.hpp"

namespace mchmc::detail {

/// Whether a kernel is also compiled for the target, which takes seconds.
enum class GpuKernels { kGeneral, kGeneralAndCompiled };

/// Throws InputError if the plan is for a GPU that cannot be used.
void require_planned_device(const Plan& plan);

void check_target(const Plan& plan, GpuKernels kernels, const CheckListener& listener);

}  // namespace mchmc::detail
