#pragma once

#include "mchmc/host/backend/backend.hpp"

namespace mchmc::detail {

/// A chain a SIMD lane and a tile a task. A tile stays in cache for all the steps of an operation.
/// Unless the setup names an instruction set, the environment's MCHMC_ISA may.
std::unique_ptr<Backend> make_cpu_backend(const BackendSetup& setup);

}  // namespace mchmc::detail
