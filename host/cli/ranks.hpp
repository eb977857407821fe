#pragma once

// The ranks of MPI, when the program was started by mpirun or srun.

#include <memory>

#include <mchmc/process_group.hpp>

namespace mchmc::cli {

class Ranks : public ProcessGroup {
 public:
  /// Ends every rank with this exit status.
  [[noreturn]] virtual void abort(int status) = 0;
};

/// Starts MPI, for as long as the result lives. In a build without MPI, throws InputError.
std::unique_ptr<Ranks> join_ranks();

}  // namespace mchmc::cli
