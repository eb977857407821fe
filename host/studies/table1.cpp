// The paper's Table 1: ESS at the best cell of a grid over ε and L.

#include "host/studies/runner/ess_table.hpp"
#include "host/studies/runner/subjects.hpp"

namespace mchmc::detail::table1_study {

constexpr int kTargets = 6;

struct Row {
  std::string name;
  Method method;
  std::array<double, kTargets> paper;
  bool is_pooled = false;
};

std::vector<Row> table_rows() {
  return {{"mclmc-minimal-norm", {"mclmc", "minimal-norm"}, {.110, .064, .0033, .021, .0099, .023}},
          {"mclmc-leapfrog", {"mclmc"}, {.075, .047, .0031, .013, .0105, .016}},
          {"mchmc-leapfrog", {"mchmc"}, {.039, .039, .0030, .021, .0040, .014}},
          {"newtonian-yoshida",
           {"mchmc", "yoshida", "newtonian"},
           {.025, .041, 5e-4, 1e-4, 3e-4, 1e-5}},
          {"no-bounce-leapfrog", {"esh"}, {0, 0, .0012, 0, .0019, 0}},
          {"esh-leapfrog", {"esh"}, {0, 0, .0004, .001, .0003, 0}, true},
          {"hmc-leapfrog", {"hmc"}, {.031, .019, .0051, .004, .0025, .002}}};
}

constexpr std::array<double, kTargets> kPapersNuts = {.012, .008, .0015, .006, .0014, .006};

StudyResult run_study(const StudyRequest& request) {
  std::string remarks;
  std::vector<EssCell> cells;
  for (const auto& [subject, column, job] : load_subjects(request, kTargets, remarks)) {
    for (const Row& row : table_rows()) {
      const Plan plan = plan_of(job, row.method, request.quick);
      const Efficiency efficiency =
          row.is_pooled
              ? grid_tuned_pools(request, plan, budget_for(request, subject.pooled_budget))
              : grid_tuned(request, plan, budget_for(request, subject.budget));
      cells.push_back({row.name, std::string(subject.name), efficiency, row.paper.at(column),
                       row.is_pooled ? kPoolChains : 1});
    }
    add_nuts_cell(cells, request, subject.name, TuningCost::kFree, kPapersNuts.at(column));
  }
  return ess_table("table1", cells, remarks);
}

const Registration kRegistration(
    {.name = "table1",
     .summary = "ESS of every sampler, at the best step size and length of a grid",
     .options = {"target"},
     .run = run_study,
     .shows_nuts = true});

}  // namespace mchmc::detail::table1_study
