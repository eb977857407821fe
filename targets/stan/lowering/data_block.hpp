#pragma once

#include "targets/kit/record.hpp"
#include "targets/stan/lowering/evaluator.hpp"

namespace mchmc::detail::stan {

/// Gives each variable of the data block its value, and holds that to its declaration. With
/// `infers_sizes`, an int that the data lacks is taken from the length or the levels of a column.
void read_data_block(const std::vector<Statement>& declarations, bool infers_sizes,
                     ModelRecord& record, Evaluator& evaluator);

}  // namespace mchmc::detail::stan
