#pragma once

#include <concepts>
#include <variant>

#include "mchmc/cuda/chain/advance.hpp"
#include "mchmc/cuda/chain/climb.hpp"
#include "mchmc/cuda/chain/evaluate.hpp"
#include "mchmc/cuda/chain/observe.hpp"
#include "mchmc/cuda/chain/restart.hpp"
#include "mchmc/cuda/chain/staged.hpp"

namespace mchmc::detail {

/// Everything that a back end can be asked to do to all chains. Each alternative is a small
/// functor of one chain, and of the target too if it needs one.
using Operation = std::variant<Start, Evaluate, ProposeClimb, JudgeClimb, Advance, AdvanceStage,
                               Report, Fold, Score, Clear, WeighSurroundings, Relocate>;

template <class Op>
concept TargetFree = std::invocable<Op, Chain<double, Solo>>;

}  // namespace mchmc::detail
