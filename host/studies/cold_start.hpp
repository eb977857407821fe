#pragma once

#include "mchmc/host/studies/study.hpp"

namespace mchmc::detail {

/// The gradients a chain that the default warm-up needs to bring the ensemble to the truth.
Study cold_start_study();

}  // namespace mchmc::detail
