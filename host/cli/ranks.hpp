#pragma once

// The ranks of MPI, when the program was started by mpirun or srun.

#include <cstdlib>
#include <memory>
#include <string_view>

#include "mchmc/process_group.hpp"

namespace mchmc::cli {

class Ranks : public ProcessGroup {
 public:
  /// Ends every rank with this exit status.
  [[noreturn]] virtual void abort(int status) = 0;
};

/// By the variables that Open MPI, MPICH's kin and Slurm set. One rank alone needs no MPI.
inline bool is_one_of_several_ranks() {
  const auto is_set = [](const char* name) { return std::getenv(name) != nullptr; };
  if (!is_set("OMPI_COMM_WORLD_SIZE") && !is_set("PMIX_RANK") && !is_set("PMI_RANK")) {
    return false;
  }
  for (const char* name : {"OMPI_COMM_WORLD_SIZE", "PMI_SIZE", "SLURM_STEP_NUM_TASKS"}) {
    if (const char* size = std::getenv(name)) {
      return std::string_view(size) != "1";
    }
  }
  return true;
}

/// Starts MPI, for as long as the result lives. In a build without MPI, throws InputError.
std::unique_ptr<Ranks> join_ranks();

}  // namespace mchmc::cli
