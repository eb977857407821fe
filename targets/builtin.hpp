#pragma once

#include "mchmc/targets/builtin/banana.hpp"
#include "mchmc/targets/builtin/bimodal.hpp"
#include "mchmc/targets/builtin/cauchy.hpp"
#include "mchmc/targets/builtin/funnel.hpp"
#include "mchmc/targets/builtin/german_credit.hpp"
#include "mchmc/targets/builtin/normal.hpp"
#include "mchmc/targets/builtin/rosenbrock.hpp"
#include "mchmc/targets/builtin/stochastic_volatility.hpp"

namespace mchmc::detail {

template <BuiltinTarget... Targets>
struct TargetList {};

/// Every back end compiles each of these, and the command line finds them by name.
using BuiltinTargets = TargetList<Gaussian, IcgEsh, Icg, Bimodal, Rosenbrock, Funnel, Banana,
                                  Cauchy, GermanCredit, StochasticVolatility>;

}  // namespace mchmc::detail
