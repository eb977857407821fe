#pragma once

#include "host/backend/gpu/cuda_module.hpp"

namespace mchmc::detail {

/// The state lives in device memory, and all work is ordered on one stream.
std::unique_ptr<Backend> make_cuda_backend(const BackendSetup& setup, KeepBytes keep);

}  // namespace mchmc::detail
