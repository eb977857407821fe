#include <mchmc/errors.hpp>
#include "host/cli/ranks.hpp"

namespace mchmc::cli {

std::unique_ptr<Ranks> join_ranks() {
  throw InputError(
      "this build has no MPI, so every rank would repeat the whole run; install Open MPI and run "
      "`make build` again, or leave out mpirun");
}

}  // namespace mchmc::cli
