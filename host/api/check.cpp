#include <mchmc/errors.hpp>
#include <mchmc/tools.hpp>
#include "host/catalogue/catalogue.hpp"
#include "host/check/acceptance.hpp"
#include "host/check/target_checks.hpp"
#include "host/job/options.hpp"

namespace mchmc {

using namespace detail;

namespace {

/// Each check names its own engine, so planning need not build any code.
Plan plan_to_check(const Job& job, const LogDensity& density = {}) {
  return make_plan(overridden(job, {.centring = "off", .engine = "interpreter"}), density);
}

void check_builtins_and_device(const Job& job, const CheckListener& listener) {
  // Bad input is refused before the first result.
  std::vector<Plan> plans;
  for (const CatalogueEntry& entry : catalogue()) {
    if (entry.info.data != DataKind::kTable) {
      plans.push_back(plan_to_check(overridden(job, {.target = std::string(entry.info.name)})));
    }
  }
  const Plan& first = plans.front();
  require_planned_device(first);

  const bool has_gpu = first.hardware.kind == BackendKind::kCuda;
  if (has_gpu) {
    describe_device(first.hardware.device, listener);
  }
  for (const Plan& plan : plans) {
    check_target(plan, GpuKernels::kGeneral, listener);
  }
  if (has_gpu) {
    check_device(first.hardware.device, first.sampler.seed, listener);
  }
}

}  // namespace

void check_each(const Job& job, const LogDensity& density,
                const std::function<void(const CheckResult&)>& on_result) {
  if (!on_result) {
    throw InputError("check_each needs a function to take its results; check() returns them");
  }
  const CheckListener listener = [&](const std::string& target, const std::string& what,
                                     const Finding& finding) {
    on_result({target, what, finding.verdict, finding.detail});
  };
  if (job.target || density.index() != 0) {
    const Plan plan = plan_to_check(job, density);
    require_planned_device(plan);
    const bool may_compile = job.engine != "interpreter";
    check_target(plan, may_compile ? GpuKernels::kGeneralAndCompiled : GpuKernels::kGeneral,
                 listener);
  } else {
    check_builtins_and_device(job, listener);
  }
}

std::vector<CheckResult> check(const Job& job, const LogDensity& density) {
  std::vector<CheckResult> results;
  check_each(job, density, [&](const CheckResult& result) { results.push_back(result); });
  return results;
}

}  // namespace mchmc
