#pragma once

#include <mchmc/errors.hpp>
#include "host/backend/backend.hpp"

namespace mchmc::detail {

/// The user's function did not fill in its results.
class UnwrittenDensity : public InputError {
 public:
  using InputError::InputError;
};

/// Wraps a back end for the Supplied density, and calls the user for every gradient.
std::unique_ptr<Backend> with_batched_density(std::unique_ptr<Backend> inner,
                                              const BackendSetup& setup);

}  // namespace mchmc::detail
