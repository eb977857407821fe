// Beyond the paper: the ESS of MCLMC across the family of Hamiltonians.

#include "host/studies/runner/ess_table.hpp"
#include "host/studies/runner/subjects.hpp"

namespace mchmc::detail::hamiltonians_study {

/// Of kSubjects, those that need no data.
constexpr int kTargets = 4;

StudyResult run_study(const StudyRequest& request) {
  std::string remarks;
  std::vector<EssCell> cells;
  for (const auto& [subject, column, job] : load_subjects(request, kTargets, remarks)) {
    // The weights of the 20-d funnel have no variance from q = 10.5 on.
    for (const std::string name : {"-16", "-4", "0", "1", "2", "4", "8", "relativistic"}) {
      const Plan plan = plan_of(job, {.hamiltonian = name}, request.quick);
      const Efficiency efficiency = grid_tuned(request, plan, budget_for(request, subject.budget));
      cells.push_back({name == "relativistic" ? name : "q = " + name, std::string(subject.name),
                       efficiency, NAN});
    }
  }
  return ess_table("hamiltonians", cells, remarks);
}

const Registration kRegistration(
    {.name = "hamiltonians",
     .summary = "grid-tuned ESS across q, and for the relativistic Hamiltonian",
     .options = {"target"},
     .run = run_study});

}  // namespace mchmc::detail::hamiltonians_study
