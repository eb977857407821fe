#pragma once

// What every study is given, and what it gives back.

#include <map>
#include <nlohmann/json.hpp>
#include <string>
#include <string_view>
#include <vector>

#include <mchmc/job.hpp>
#include <mchmc/progress.hpp>
#include "host/report/plot.hpp"
#include "host/studies/runner/nuts_results.hpp"

namespace mchmc::detail {

struct StudyRequest {
  Job job;  // the options that were given, of those that the study takes
  bool quick = false;
  NutsResults nuts = {};
  ProgressListener listener = {};
};

using Json = nlohmann::ordered_json;

/// Of every study's JSON. New keys leave it as it is.
inline constexpr int kStudyFormat = 1;

struct StudyResult {
  Json json = Json::object();
  std::map<std::string, std::string> tables;  // CSV text, by file name
  std::string plot_commands;
  int plot_width = 0;
  int plot_height = 0;
  std::string text;  // for a person to read
};

struct Study {
  std::string_view name;
  std::string_view summary;
  std::vector<std::string_view> options;  // keys of a job, beside those that all studies take
  StudyResult (*run)(const StudyRequest&);
  bool shows_nuts = false;
};

/// A study's file defines one of these, and so adds the study to studies().
struct Registration {
  explicit Registration(Study study);
};

/// By name.
const std::vector<Study>& studies();

/// The keys of a job that all studies take.
const std::vector<std::string_view>& common_study_options();

/// Writes NAME.json, the tables and the pictures. Returns why there are no pictures, if so.
std::optional<std::string> write_study(const std::filesystem::path& folder, const Study& study,
                                       const StudyResult& result);

}  // namespace mchmc::detail
