#include "host/studies/study.hpp"

#include <algorithm>

#include "host/files/output.hpp"

namespace mchmc::detail {
namespace {

std::vector<Study>& registered_studies() {
  static std::vector<Study> all;
  return all;
}

}  // namespace

Registration::Registration(Study study) {
  std::vector<Study>& all = registered_studies();
  const auto place = std::ranges::upper_bound(all, study.name, {}, &Study::name);
  all.insert(place, std::move(study));
}

const std::vector<Study>& studies() {
  return registered_studies();
}

const std::vector<std::string_view>& common_study_options() {
  static const std::vector<std::string_view> keys = {"data",   "truth",   "seed", "backend",
                                                     "device", "threads", "out"};
  return keys;
}

std::optional<std::string> write_study(const std::filesystem::path& folder, const Study& study,
                                       const StudyResult& result) {
  const std::string name(study.name);
  write_file(folder / (name + ".json"), result.json.dump(2) + '\n');
  for (const auto& [file, table] : result.tables) {
    write_file(folder / file, table);
  }
  return draw(folder, {name, result.plot_width, result.plot_height, result.plot_commands});
}

}  // namespace mchmc::detail
