#pragma once

// What a front end needs beside sample(): options by name, listings, checks and studies.

#include <functional>
#include <string>
#include <vector>

#include <mchmc/control.hpp>
#include <mchmc/job.hpp>
#include <mchmc/version.hpp>

namespace mchmc {

/// A member of Job, as users name it.
struct OptionInfo {
  std::string key;         // in a job file
  std::string flag;        // on the command line
  std::string value_name;  // such as "N" or "cpu|cuda"; empty for a switch
  std::string group;
  std::string help;  // what it means, and after a semicolon its default in a run
};

std::vector<OptionInfo> list_options();

/// The keys of the options that resume() takes.
std::vector<std::string> resume_options();

/// Sets an option from a user's words. Throws InputError, with the nearest key if there is none
/// such.
void set_option(Job& job, const std::string& key, const std::string& text);

/// The job of a built-in target's name, a Stan program, a model file or a job file, with what
/// `overrides` sets.
Job job_from(const std::string& target_or_file, const Job& overrides = {});

/// The known word that is fewest edits away, for an error message.
std::string nearest_spelling(const std::string& word, const std::vector<std::string>& known);

/// A message of the library as a command line shows it: `Job::step_size` becomes `--step-size`.
std::string with_flags(const std::string& message);

/// Reads the job's data, and compiles its target unless a density is given. Pass the result as the
/// density of any number of runs. A model file is not read or compiled again, even for other data.
/// The control's `on_note` hears what there is to say about the data.
CompiledModel compile_model(const Job& job, const LogDensity& density = {},
                            const Control& control = {});

/// Like compile_model(), for a target whose data is not known yet.
ModelSource load_model_source(const std::string& target, const Control& control = {});

/// The arrays in the job's data files and in its memory, but for those that no model could read.
/// The job's other members are not looked at.
DataArrays load_data(const Job& job);

/// Words, numbered as those of a file would be. Throws InputError if one marks a missing value, or
/// all are numbers. `name` is for that message.
DataArray array_of_words(const std::string& name, const std::vector<std::string>& entries);

/// The points in a table or a .npy file, a row each, for CompiledModel::evaluate(). The control's
/// `on_note` hears how they were read.
std::vector<double> load_points(const std::filesystem::path& file, const CompiledModel& model,
                                const Control& control = {});

/// A built-in target.
struct BuiltinInfo {
  std::string name;
  std::string dimension;  // in words
  std::string summary;
  bool takes_table = false;  // as its data, of which it reads all columns
};

std::vector<BuiltinInfo> list_targets();

/// One test of one target. The texts are for a person to read.
struct CheckResult {
  enum class Verdict { kPassed, kFailed, kSkipped };

  std::string target;
  std::string what;
  Verdict verdict;
  std::string detail;
};

/// Tests the gradient against finite differences, and the GPU against the CPU. With neither a
/// target nor a density, it does so for each built-in target that needs no data. A GPU is then also
/// tested in every layout and with both engines, and its speed is measured.
std::vector<CheckResult> check(const Job& job, const LogDensity& density = {});

/// The same, with each result as soon as it is known, since those of a GPU take up to a minute.
void check_each(const Job& job, const LogDensity& density,
                const std::function<void(const CheckResult&)>& on_result);

/// One of the experiments that run_study() runs.
struct StudyInfo {
  std::string name;
  std::string summary;
  std::vector<std::string> option_keys;  // that it takes
  bool shows_nuts = false;               // whether it takes StudyOptions::nuts
};

struct StudyOptions {
  bool quick = false;  // a small version
  /// What `bench/run nuts` wrote, to show beside ours.
  std::optional<std::filesystem::path> nuts = {};
};

std::vector<StudyInfo> list_studies();

struct StudyReport {
  std::string text;  // for a person to read
  std::string json;
  std::string picture_failure;  // why there is no picture, or empty
};

/// Runs a study with the options that it takes, and writes its files to the job's `out`.
StudyReport run_study(const std::string& name, const Job& job, const StudyOptions& options = {},
                      const Control& control = {});

}  // namespace mchmc
