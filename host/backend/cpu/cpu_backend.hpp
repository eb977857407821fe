#pragma once

#include "host/backend/backend.hpp"
#include "host/backend/memory.hpp"

namespace mchmc::detail {

/// Each SIMD lane holds a chain, and threads share out the tiles. A tile stays in cache for all the
/// steps of a launch. Unless the setup names an instruction set, the environment's MCHMC_ISA may.
std::unique_ptr<Backend> make_cpu_backend(const BackendSetup& setup);

/// What such a back end would take, with so many copies of the histograms beside its own. The
/// histograms come last.
std::vector<MemoryUse> cpu_memory(const BackendSetup& setup, int histogram_copies);

/// How many threads it would run.
int cpu_threads(const BackendSetup& setup);

/// The best that runs here, unless the hardware or MCHMC_ISA names another.
InstructionSet choose_instruction_set(const Hardware& hardware, const CompiledDensity& density);

/// The chains of one pack.
int tile_width_of(Precision precision, InstructionSet set);

/// The LibraryFunctions of this precision.
const void* library_functions_of(Precision precision, InstructionSet set);

}  // namespace mchmc::detail
