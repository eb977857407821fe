#pragma once

// Where chains run, and in which precision.

#include <cstddef>
#include <optional>

#include "host/backend/cpu/instruction_set.hpp"

struct CUstream_st;

namespace mchmc::detail {

enum class Precision { kFloat, kDouble };
enum class BackendKind { kCpu, kCuda };
/// On the CPU, what runs the loops of a model; a density that is written by hand counts as
/// compiled. On a GPU, whether the general kernels run, or ones that NVRTC compiles for the job.
enum class Engine { kInterpreter, kCompiled };

inline std::size_t bytes_of(Precision precision) {
  return precision == Precision::kFloat ? sizeof(float) : sizeof(double);
}

struct Hardware {
  BackendKind kind = BackendKind::kCpu;
  Precision precision = Precision::kFloat;
  int threads = 0;                                     // CPU; 0 for all cores
  std::optional<InstructionSet> instruction_set = {};  // CPU; by default the best that runs
  int device = 0;                                      // CUDA
  int lanes_per_chain = 0;  // CUDA; a power of two to 1024, or 0 for what suits the device
  std::optional<CUstream_st*> stream = {};  // CUDA; by default one of its own
  int processes_on_machine = 1;             // that share its main memory
  bool may_move_to_double = false;  // whether a run in float does so if rounding would spoil it
  Engine engine = Engine::kInterpreter;
  bool may_leave_engine =
      false;  // whether a general kernel stands in for one that fails to compile
};

}  // namespace mchmc::detail
