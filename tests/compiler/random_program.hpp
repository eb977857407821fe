#pragma once

#include <mchmc/model.hpp>

namespace mchmc::testing {

/// A model that the seed alone decides, of all the forms that the compiler looks for. It is smooth
/// and finite almost everywhere.
void write_random_program(Model& m, unsigned seed);

}  // namespace mchmc::testing
