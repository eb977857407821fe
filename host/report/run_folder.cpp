#include "host/report/run_folder.hpp"

#include <fmt/format.h>

#include <array>

#include <mchmc/errors.hpp>
#include "host/files/output.hpp"
#include "host/job/earlier_run.hpp"
#include "host/job/options.hpp"
#include "host/models/model_file.hpp"
#include "host/report/draws_files.hpp"
#include "host/report/last_values.hpp"
#include "host/report/run_picture.hpp"
#include "host/report/stored_histograms.hpp"

namespace mchmc::detail {
namespace {

constexpr const char* kSummaryCsv = "summary.csv";
constexpr const char* kDrawsCsv = "draws.csv";
constexpr const char* kStatisticsCsv = "draw-statistics.csv";

/// In the order of Draws::Part.
constexpr std::array kNpyFiles = {"draws.npy", "weights.npy", "log-densities.npy", "diverged.npy"};
/// In the order of removal: no checkpoint may outlive the stream that it counts on.
constexpr std::array kRunFiles = {kCheckpointFile,   kSummaryFile,
                                  "python-data.npz",  // which the Python package adds
                                  kSummaryCsv,       kLastValuesFile,     kNpyFiles[0],
                                  kNpyFiles[1],      kNpyFiles[2],        kNpyFiles[3],
                                  kDrawsCsv,         kStatisticsCsv,      Draws::kFileName,
                                  "run.png",         "run.svg",           "run.gp",
                                  "run-warmup.csv",  "run-marginals.csv", kGeneratedHistogramsFile};

std::filesystem::path prepared(std::filesystem::path folder) {
  prepare_folder(folder);
  return folder;
}

void write_csv_files(const std::filesystem::path& folder, const Draws& draws,
                     const std::vector<std::string>& names) {
  write_draws_csv(folder / kDrawsCsv, draws, names);
  if (draws.has(Draws::Part::kLogDensity)) {
    write_statistics_csv(folder / kStatisticsCsv, draws);
  }
}

void write_npy_files(const std::filesystem::path& folder, const Draws& draws) {
  for (std::size_t index = 0; index < kNpyFiles.size(); ++index) {
    const auto part = static_cast<Draws::Part>(index);
    if (draws.has(part)) {
      write_draws_npy(folder / kNpyFiles[index], draws, part);
    }
  }
}

void add_inputs_of(const Job& job, std::vector<std::filesystem::path>& inputs) {
  if (job.target && is_model_file(*job.target)) {
    inputs.emplace_back(*job.target);
  }
  if (job.init) {
    inputs.push_back(*job.init / kSummaryFile);  // It may be the folder of an earlier run.
  }
  inputs.insert(inputs.end(), job.more_data.begin(), job.more_data.end());
  for (const Option& option : job_options()) {
    const auto* member = std::get_if<JobMember<std::filesystem::path>>(&option.member);
    if (member == nullptr || option.group == kOutputGroup) {
      continue;
    }
    if (const std::optional<std::filesystem::path>& path = job.*(*member)) {
      inputs.push_back(*path);
    }
  }
}

}  // namespace

void require_inputs_spared(const Job& job, std::vector<std::filesystem::path> other_inputs) {
  if (!job.out) {
    return;
  }
  std::vector<std::filesystem::path> inputs = std::move(other_inputs);
  add_inputs_of(job, inputs);
  // A folder that is yet to be made, as in new/../run, must not hide the one that is meant.
  std::error_code ignored;
  const std::filesystem::path folder = std::filesystem::weakly_canonical(*job.out, ignored);
  for (const std::filesystem::path& input : inputs) {
    for (const char* name : kRunFiles) {
      if (std::filesystem::equivalent(input, folder / name, ignored)) {
        throw InputError(fmt::format(
            "the input {} would be lost, since the run replaces {}; copy it out of that folder, or "
            "use another",
            input.string(), (*job.out / name).string()));
      }
    }
  }
}

RunFolder::RunFolder(std::filesystem::path path)
    : path_(prepared(std::move(path))), lock_(path_ / ".lock") {
  if (!lock_.try_lock()) {
    throw InputError(fmt::format("{} is in use by another run of mchmc", path_.string()));
  }
  remove_temporaries(path_);
}

void RunFolder::require_no_run() const {
  for (const char* name : kRunFiles) {
    if (std::filesystem::exists(path_ / name)) {
      throw InputError(
          fmt::format("{} holds a run ({}); go on with `mchmc resume`, choose another Job::out, or "
                      "add Job::force",
                      path_.string(), name));
    }
  }
}

void RunFolder::remove_run() {
  for (const char* name : kRunFiles) {
    std::filesystem::remove(path_ / name);
  }
}

std::optional<std::string> RunFolder::write(const Outcome& outcome, const Draws& draws,
                                            DrawsFormat format) {
  // The small files first: a disk that the draws fill must not cost the summary.
  const Summary& summary = outcome.summary;
  write_file(path_ / kSummaryFile, to_json(summary));
  write_file(path_ / kSummaryCsv, to_csv(summary));
  write_file(path_ / kLastValuesFile, last_values_json(outcome));
  write_generated_histograms(path_, outcome);
  if (draws.count() > 0 && format == DrawsFormat::kCsv) {
    write_csv_files(path_, draws, summary.drawn_parameters);
  } else if (draws.count() > 0) {
    write_npy_files(path_, draws);
  }
  return draw_run(path_, outcome);
}

}  // namespace mchmc::detail
