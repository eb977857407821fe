#include "host/backend/cores.hpp"

#include <omp.h>

#include <algorithm>
#include <cmath>

#include "host/backend/control_groups.hpp"
#include "host/backend/environment.hpp"

namespace mchmc::detail {
namespace {

/// This process's share of the cores that a scheduler gave the job. The affinity mask may not show
/// it, since not every cluster binds a job to its cores.
double scheduled_cores(int processes) {
  const double tasks =
      std::max<double>(processes, positive_in_environment("SLURM_STEP_TASKS_PER_NODE").value_or(1));
  double cores = positive_in_environment("SLURM_CPUS_PER_TASK").value_or(HUGE_VAL);
  // Of Slurm, Torque, Grid Engine and LSF.
  for (const char* of_job : {"SLURM_CPUS_ON_NODE", "PBS_NUM_PPN", "NSLOTS", "LSB_DJOB_NUMPROC"}) {
    cores = std::min(cores, positive_in_environment(of_job).value_or(HUGE_VAL) / tasks);
  }
  return cores;
}

}  // namespace

int own_cores(int allowed, Sharers sharers, const std::filesystem::path& root) {
  const double cores = std::min({static_cast<double>(allowed) / sharers.of_cores,
                                 control_group_cores(root) / sharers.of_machine,
                                 scheduled_cores(sharers.of_machine)});
  // Rounded down, since all threads wait for one that is throttled.
  return std::max(1, static_cast<int>(cores));
}

int cores_of_process(Sharers sharers) {
  return own_cores(omp_get_num_procs(), sharers);
}

int default_threads(Sharers sharers) {
  if (positive_in_environment("OMP_NUM_THREADS")) {
    return omp_get_max_threads();
  }
  return std::min(omp_get_max_threads(), cores_of_process(sharers));
}

}  // namespace mchmc::detail
