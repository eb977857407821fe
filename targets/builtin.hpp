#pragma once

#include "targets/builtin/banana.hpp"
#include "targets/builtin/bimodal.hpp"
#include "targets/builtin/cauchy.hpp"
#include "targets/builtin/funnel.hpp"
#include "targets/builtin/german_credit.hpp"
#include "targets/builtin/normal.hpp"
#include "targets/builtin/rosenbrock.hpp"
#include "targets/builtin/stochastic_volatility.hpp"

namespace mchmc::detail {

template <BuiltinTarget... Targets>
struct TargetList {};

/// Every back end compiles each of these, and the command line finds them by name.
using BuiltinTargets = TargetList<Gaussian, IcgEsh, Icg, Bimodal, Rosenbrock, Funnel, Banana,
                                  Cauchy, GermanCredit, StochasticVolatility>;

}  // namespace mchmc::detail
