#pragma once

// The list of all that a back end can be asked to do to the chains. An operation is a small struct
// of settings, with a call operator for one chain or pack. A launch applies one operation to all
// chains. The CPU and the GPU compile the same operations.

#include <concepts>
#include <variant>

#include "cuda/chain/advance.hpp"
#include "cuda/chain/climb.hpp"
#include "cuda/chain/evaluate.hpp"
#include "cuda/chain/observe.hpp"
#include "cuda/chain/partial_step.hpp"
#include "cuda/chain/restart.hpp"

namespace mchmc::detail {

/// Each alternative is called with a chain, and with the target too unless it is TargetFree.
using Operation = std::variant<Start, Evaluate, ProposeClimb, JudgeClimb, Advance, PartialStep,
                               Observe, Report, Fold, Score, Clear, WeighSurroundings, Relocate>;

template <class Op>
concept TargetFree = std::invocable<Op, Chain<double, Solo>>;

}  // namespace mchmc::detail
