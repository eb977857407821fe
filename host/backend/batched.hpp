#pragma once

#include "mchmc/host/backend/backend.hpp"

namespace mchmc::detail {

/// Wraps a back end for the Supplied density, and calls the user for every gradient.
std::unique_ptr<Backend> with_batched_density(std::unique_ptr<Backend> inner,
                                              const BackendSetup& setup);

}  // namespace mchmc::detail
