#include <mchmc/tools.hpp>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <mchmc/version.hpp>
#include "host/api/control.hpp"
#include "host/catalogue/catalogue.hpp"
#include "host/files/output.hpp"
#include "host/files/text.hpp"
#include "host/job/flags.hpp"
#include "host/job/job_file.hpp"
#include "host/job/names.hpp"
#include "host/job/options.hpp"
#include "host/studies/study.hpp"
#include "targets/spelling.hpp"

namespace mchmc {

using namespace detail;

namespace {

std::string value_name(const Option& option) {
  if (!option.choices.empty()) {
    return fmt::format("{}", fmt::join(option.choices, "|"));
  }
  if (std::holds_alternative<JobMember<std::filesystem::path>>(option.member)) {
    return option.key == "out" ? "DIR" : "FILE";
  }
  if (std::holds_alternative<JobMember<std::string>>(option.member)) {
    return option.key == "watch" || option.key == "keep" ? "NAMES" : "NAME";
  }
  if (std::holds_alternative<JobMember<bool>>(option.member)) {
    return "";
  }
  return std::holds_alternative<JobMember<double>>(option.member) ? "X" : "N";
}

StudyInfo info_of(const Study& study) {
  StudyInfo info = {std::string(study.name),
                    std::string(study.summary),
                    {study.options.begin(), study.options.end()},
                    study.shows_nuts};
  info.option_keys.insert(info.option_keys.end(), common_study_options().begin(),
                          common_study_options().end());
  return info;
}

}  // namespace

std::vector<OptionInfo> list_options() {
  std::vector<OptionInfo> infos;
  for (const Option& option : job_options()) {
    infos.push_back({std::string(option.key), option.flag(), value_name(option),
                     std::string(option.group), std::string(option.help)});
  }
  return infos;
}

std::vector<std::string> resume_options() {
  return {"steps",   "max_seconds", "checkpoint_seconds",
          "backend", "device",      "threads",
          "lanes",   "target",      "data",
          "truth",   "init",        "engine",
          "watch"};
}

void set_option(Job& job, const std::string& key, const std::string& text) {
  const Option& option = find_option(key);
  option.parse(text, option.label(), job);
  if (key == "data") {
    job.more_data.clear();
  }
}

Job job_from(const std::string& target_or_file, const Job& overrides) {
  const bool is_job_file = extension_of(target_or_file) == ".json";
  Job job = is_job_file ? read_job_file(target_or_file) : Job{.target = target_or_file};
  if (overrides.accuracy) {
    job.steps.reset();  // the file's steps would overrule it
  }
  return overridden(job, overrides);
}

std::string nearest_spelling(const std::string& word, const std::vector<std::string>& known) {
  return std::string(nearest_word(word, {known.begin(), known.end()}));
}

std::string with_flags(const std::string& message) {
  return members_as_flags(message);
}

std::vector<BuiltinInfo> list_targets() {
  std::vector<BuiltinInfo> infos;
  for (const CatalogueEntry& entry : catalogue()) {
    const TargetInfo& info = entry.info;
    std::string size = fmt::format("{} or --dim", info.default_dimension);
    if (info.data == DataKind::kTable) {
      size = "from --data";
    } else if (info.default_dimension == 0) {
      size = std::to_string(entry.define({}).dimension);
    }
    infos.push_back(
        {std::string(info.name), size, std::string(info.summary), info.data == DataKind::kTable});
  }
  return infos;
}

std::vector<StudyInfo> list_studies() {
  std::vector<StudyInfo> infos;
  std::transform(studies().begin(), studies().end(), std::back_inserter(infos), info_of);
  return infos;
}

StudyReport run_study(const std::string& name, const Job& job, const StudyOptions& options,
                      const Control& control) {
  const std::string_view nearest = nearest_word(name, names_in(studies()));
  if (nearest != name) {
    throw InputError(fmt::format("unknown study '{}'; the nearest is '{}'", name, nearest));
  }
  const Study& study = row_named(studies(), name);
  require_only(job, info_of(study).option_keys, "the study " + name);
  if (!job.more_data.empty()) {
    throw InputError(
        "a study takes one Job::data: a file, or a folder with a file for each target");
  }
  if (options.nuts && !study.shows_nuts) {
    throw InputError(fmt::format("the study {} has no place for NUTS", name));
  }
  if (!job.out) {
    throw InputError("a study needs a folder for its files: give one with Job::out");
  }
  const NutsResults nuts = options.nuts ? NutsResults(*options.nuts) : NutsResults();
  prepare_folder(*job.out);
  StudyResult result = study.run({job, options.quick, nuts, listener_for(control)});
  result.json["format"] = kStudyFormat;
  result.json["version"] = version();
  return {result.text, result.json.dump(2) + '\n',
          write_study(*job.out, study, result).value_or("")};
}

}  // namespace mchmc
