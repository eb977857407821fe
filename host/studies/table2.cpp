// The paper's Table 2: ESS with the tuning counted.

#include "host/studies/runner/ess_table.hpp"
#include "host/studies/runner/subjects.hpp"

namespace mchmc::detail::table2_study {

constexpr std::array kPapersMclmc = {.075, .045, .0021, .0078, .0059, .011, .001};
/// For Cauchy, the paper gives its figure as an upper limit.
constexpr std::array kPapersNuts = {.006, .006, .0008, .0019, .0008, .001, 1e-6};

StudyResult run_study(const StudyRequest& request) {
  std::string remarks;
  std::vector<EssCell> cells;
  for (const auto& [subject, column, job] : load_subjects(request, kSubjects.size(), remarks)) {
    const std::string target(subject.name);
    const std::int64_t budget = budget_for(request, subject.budget);
    const Plan plan = plan_of(job, {}, request.quick);
    cells.push_back({"mclmc-leapfrog", target,
                     self_tuned(request, plan, budget, TuningCost::kCounted),
                     kPapersMclmc.at(column)});
    cells.push_back({"default", target, tuned_by_default(request, job, budget), NAN});
    add_nuts_cell(cells, request, target, TuningCost::kCounted, kPapersNuts.at(column));
  }
  return ess_table("table2", cells, remarks);
}

const Registration kRegistration(
    {.name = "table2",
     .summary = "ESS with the tuning counted: the paper's, and the default",
     .options = {"target"},
     .run = run_study,
     .shows_nuts = true});

}  // namespace mchmc::detail::table2_study
