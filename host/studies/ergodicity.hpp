#pragma once

#include "mchmc/host/studies/study.hpp"

namespace mchmc::detail {

/// ESH against MCHMC from the same starts. By default, the paper's 500-chain figure.
Study ergodicity_study();

}  // namespace mchmc::detail
