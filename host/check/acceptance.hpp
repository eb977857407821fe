#pragma once

// The acceptance test of a GPU. The device must have no obstacle.

#include "host/backend/hardware.hpp"
#include "host/check/finding.hpp"

namespace mchmc::detail {

/// The versions that a report of a fault needs, and whether kernels can be compiled.
void describe_device(int device, const CheckListener& listener);

/// Every trial and then the speeds, with each engine that can be used.
void check_device(int device, std::uint64_t seed, const CheckListener& listener);

}  // namespace mchmc::detail
