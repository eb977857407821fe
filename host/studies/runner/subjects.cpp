#include "host/studies/runner/subjects.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include <mchmc/errors.hpp>
#include "host/files/data_files.hpp"
#include "host/job/names.hpp"
#include "host/job/options.hpp"

namespace mchmc::detail {
namespace {

struct DataSet {
  std::string_view target;
  std::string_view file;
  bool has_one_column;
  std::string_view source;
};

constexpr std::array<DataSet, 2> kDataSets = {
    {{"german-credit", "german.data-numeric", false,
      "https://archive.ics.uci.edu/dataset/144/statlog+german+credit+data"},
     {"stochastic-volatility", "sp500-returns.csv", true,
      "NumPyro's example, https://num.pyro.ai/en/stable/examples/stochastic_volatility.html"}}};

using OptionalPath = std::optional<std::filesystem::path>;

/// The file of this name if `given` is a folder. Else `given` itself, if it is meant.
OptionalPath locate(const OptionalPath& given, const std::string& name, bool is_meant) {
  if (given && std::filesystem::is_directory(*given)) {
    return std::filesystem::exists(*given / name) ? OptionalPath(*given / name) : std::nullopt;
  }
  return is_meant ? given : std::nullopt;
}

}  // namespace

std::vector<LoadedSubject> load_subjects(const StudyRequest& request, std::size_t count,
                                         std::string& remarks) {
  std::vector<std::string_view> names = names_in(kSubjects);
  names.resize(count);
  const std::optional<std::string>& wanted = request.job.target;
  if (wanted && std::ranges::count(names, *wanted) == 0) {
    throw InputError(fmt::format("this study's Job::target is one of {}, not '{}'",
                                 fmt::join(names, ", "), *wanted));
  }
  std::vector<LoadedSubject> loaded;
  for (std::size_t column = 0; column < count; ++column) {
    if (wanted && wanted != names[column]) {
      continue;
    }
    if (const std::optional<Job> job = job_with_files(request, names[column], remarks)) {
      plan_with_truth(*job);
      loaded.push_back({kSubjects.at(column), column, *job});
    }
  }
  return loaded;
}

std::int64_t budget_for(const StudyRequest& request, std::int64_t budget) {
  return request.quick ? budget / 100 : budget;
}

Job job_for(const StudyRequest& request, std::string_view target) {
  Job job = request.job;
  job.target = target;
  job.data.reset();
  job.truth.reset();
  job.out.reset();
  return job;
}

std::optional<Job> job_with_files(const StudyRequest& request, std::string_view target,
                                  std::string& remarks, bool needs_truth) {
  Job job = job_for(request, target);
  const auto* set = std::ranges::find(kDataSets, target, &DataSet::target);
  if (set == kDataSets.end()) {
    return job;
  }
  // A study of several targets tells by its shape which of them a file is for.
  const OptionalPath& data = request.job.data;
  const bool is_meant =
      data && !std::filesystem::is_directory(*data) &&
      (request.job.target || (read_data_table({*data}).columns == 1) == set->has_one_column);
  job.data = locate(data, std::string(set->file), is_meant);
  job.truth = locate(request.job.truth, *job.target + ".csv", is_meant || request.job.target);
  if (job.data && (job.truth || !needs_truth)) {
    const Remarks on_data = read_data_table({*job.data}).remarks;
    for (const std::string& note : on_data.notes) {
      remarks += "note: " + note + '\n';
    }
    for (const std::string& doubt : on_data.doubts) {
      remarks += "warning: " + doubt + '\n';
    }
    return job;
  }
  remarks += fmt::format(
      "{} is left out: it needs --data, {} from {}{}\n", target, set->file, set->source,
      needs_truth ? ", and --truth, reference moments (docs/targets.md says where they are)" : "");
  return std::nullopt;
}

Plan plan_with_truth(const Job& job) {
  Plan plan = make_plan(overridden(job, {.centring = "off"}));
  if (plan.inputs->truth.empty()) {
    throw InputError("this study needs the truth of " + *job.target + ": give it with Job::truth");
  }
  return plan;
}

}  // namespace mchmc::detail
