#pragma once

// How the program was started, by the variables that launchers set.

#include <fmt/format.h>

#include <cstdlib>
#include <initializer_list>
#include <optional>

#include <mchmc/errors.hpp>
#include <mchmc/summary.hpp>

namespace mchmc::cli {

/// The number in the first of these variables that is set.
inline std::optional<long long> first_number_of(std::initializer_list<const char*> names) {
  for (const char* name : names) {
    if (const char* text = std::getenv(name)) {
      return std::strtoll(text, nullptr, 10);
    }
  }
  return std::nullopt;
}

/// Nothing outside srun. A batch script, and the shell of salloc or `srun --pty`, have the job's
/// number of tasks in their environment, and yet run once.
inline std::optional<long long> srun_tasks() {
  constexpr long long kFirstSpecialStep = 0xFFFFFFF0;
  const auto step = first_number_of({"SLURM_STEP_ID", "SLURM_STEPID"});
  if (step >= kFirstSpecialStep || step.value_or(0) < 0 || first_number_of({"SLURM_PTY_PORT"})) {
    return std::nullopt;
  }
  if (step || first_number_of({"SLURM_PROCID"}) > 0) {
    return first_number_of({"SLURM_STEP_NUM_TASKS", "SLURM_NTASKS"});
  }
  return first_number_of({"SLURM_STEP_NUM_TASKS"});
}

/// What the launcher of an MPI says: that of Open MPI, of MPICH and its kin, or srun with --mpi.
/// Make it before MPI starts, which sets some of these variables itself.
class MpiLaunch {
 public:
  bool has_happened() const { return rank_ || size_; }

  /// One rank alone needs no MPI.
  bool may_have_several_ranks() const { return has_happened() && known_size() != 1; }

  /// Under another MPI's launcher, ours takes each process for a world of its own.
  void require_agreement(int ranks_that_mpi_sees) const {
    if (ranks_that_mpi_sees == 1 && (known_size() > 1 || rank_ > 0)) {
      throw InputError(
          "the launcher started several ranks, but they cannot reach one another, so each would "
          "repeat the whole run; use the mpirun of the MPI that mchmc was built with");
    }
  }

 private:
  std::optional<long long> known_size() const { return size_ ? size_ : srun_tasks(); }

  std::optional<long long> rank_ =
      first_number_of({"OMPI_COMM_WORLD_RANK", "MV2_COMM_WORLD_RANK", "PMI_RANK", "PMIX_RANK",
                       "PMI_ID", "PALS_RANKID"});
  std::optional<long long> size_ =
      first_number_of({"OMPI_COMM_WORLD_SIZE", "MV2_COMM_WORLD_SIZE", "PMI_SIZE"});
};

/// It is no error, since each task may have been given a job of its own.
inline std::optional<Warning> warning_of_plain_srun() {
  const long long tasks = srun_tasks().value_or(1);
  if (tasks <= 1 || MpiLaunch().has_happened()) {
    return std::nullopt;
  }
  return Warning{"unshared-tasks",
                 fmt::format("srun started {} tasks without MPI, so each does a whole run of its "
                             "own; to share one run, use mpirun or `srun --mpi=pmix`, and else "
                             "`srun --ntasks=1`",
                             tasks)};
}

}  // namespace mchmc::cli
