#pragma once

#include "host/job/choose_hardware.hpp"

namespace mchmc::detail {

/// What becomes of a job that asks for generated code, where that cannot be built.
enum class WithoutCompiler { kRefuse, kInterpret };

/// Of each chain, as far as the job can say before it has run.
double expected_gradients(const Job& job, int chains);

/// Whether generated code for the CPU would save more time than it takes to build. It asks neither
/// the clock nor the cache, so that a seed always gives the same bits.
bool repays_compiling(const Target& target, double chains, double gradients_per_chain);

/// Sets the choice's engine, and builds the code that it needs. On the CPU, `auto` takes generated
/// code where it `repays` that.
void choose_engine(const Job& job, const Target& target, bool repays, const Control& control,
                   WithoutCompiler without_compiler, HardwareChoice& choice);

}  // namespace mchmc::detail
