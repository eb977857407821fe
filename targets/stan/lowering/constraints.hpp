#pragma once

// A declaration's constraint: as a parameter's transform, or as a check of any other variable.

#include <mchmc/kit/model.hpp>
#include "targets/stan/lowering/evaluator.hpp"

namespace mchmc::detail::stan {

/// Evaluates any bounds, for a parameter of this shape.
Support support_of(const DeclaredType& declared, const std::vector<int>& shape,
                   Evaluator& evaluator);

/// A known value that breaks its constraint throws Rejection, and any other rejects those points.
void require_constraint(const Statement& declaration, Evaluator& evaluator);

}  // namespace mchmc::detail::stan
