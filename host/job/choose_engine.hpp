#pragma once

#include "host/job/choose_hardware.hpp"

namespace mchmc::detail {

/// What becomes of a job that asks for generated code, where that cannot be built.
enum class WithoutCompiler { kRefuse, kInterpret };

/// Of all chains together, as far as the job can say before it has run.
double expected_gradients(const Job& job, int dimension, int chains);

/// Sets the choice's engine, and builds the code that it needs. `auto` takes generated code where
/// that saves more time in so many gradients than it takes to build. It asks neither the clock nor
/// the cache, so that a seed always gives the same bits.
void choose_engine(const Job& job, const Target& target, double gradients, const Control& control,
                   WithoutCompiler without_compiler, HardwareChoice& choice);

}  // namespace mchmc::detail
