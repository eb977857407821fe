#include "mchmc/host/studies/study.hpp"

#include "mchmc/errors.hpp"
#include "mchmc/host/files/output.hpp"
#include "mchmc/host/studies/cold_start.hpp"
#include "mchmc/host/studies/ergodicity.hpp"

namespace mchmc::detail {

const std::vector<Study>& studies() {
  static const std::vector<Study> all = {ergodicity_study(), cold_start_study()};
  return all;
}

Plan plan_with_truth(const Job& job) {
  Plan plan = make_plan(job);
  if (plan.target.definition.truth.empty()) {
    throw InputError("this study needs the truth of " + *job.target + ": give it with --truth");
  }
  return plan;
}

const std::vector<std::string_view>& common_study_options() {
  static const std::vector<std::string_view> keys = {"data",   "truth",   "seed", "backend",
                                                     "device", "threads", "out"};
  return keys;
}

std::optional<std::string> write_study(const std::filesystem::path& folder, const Study& study,
                                       const StudyResult& result) {
  const std::string name(study.name);
  write_file(folder / (name + ".json"), result.json);
  for (const auto& [file, table] : result.tables) {
    write_file(folder / file, table);
  }
  return draw(folder, {name, result.plot_width, result.plot_height, result.plot_commands});
}

}  // namespace mchmc::detail
