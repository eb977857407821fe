#include "mchmc/sample.hpp"

#include "mchmc/host/api/control.hpp"
#include "mchmc/host/report/run_folder.hpp"

namespace mchmc {

using namespace detail;

void validate(const Job& job, const LogDensity& density) {
  check_draws(make_plan(job, density));
}

Summary sample(const Job& job, const LogDensity& density, const Control& control) {
  Plan plan = make_plan(job, density);
  plan.ensemble.hardware.stream = control.stream;
  check_draws(plan);
  if (job.out) {
    claim_run_folder(*job.out, job.force.value_or(false));
  }

  Outcome outcome = run(plan, listener_for(control));
  Summary& summary = outcome.summary;
  if (!job.out) {
    summary.draws = outcome.draws.values();
    summary.weights = outcome.draws.weights();
    return std::move(summary);
  }
  try {
    summary.picture_failure = write_run_folder(*job.out, outcome).value_or("");
  } catch (const std::exception& error) {
    throw SaveError(error.what(), std::move(summary));
  }
  return std::move(summary);
}

}  // namespace mchmc
