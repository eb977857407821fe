#pragma once

// The ranks of MPI, when the program was started by mpirun or srun.

#include <cstdlib>
#include <memory>

#include "mchmc/process_group.hpp"

namespace mchmc::cli {

class Ranks : public ProcessGroup {
 public:
  /// Ends every rank with this exit status.
  [[noreturn]] virtual void abort(int status) = 0;
};

/// By the variables that Open MPI, PMIx and MPICH's kin set.
inline bool is_launched_by_mpi() {
  return std::getenv("OMPI_COMM_WORLD_SIZE") != nullptr || std::getenv("PMIX_RANK") != nullptr ||
         std::getenv("PMI_RANK") != nullptr;
}

/// Starts MPI, for as long as the result lives. In a build without MPI, throws InputError.
std::unique_ptr<Ranks> join_ranks();

}  // namespace mchmc::cli
