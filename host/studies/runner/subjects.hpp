#pragma once

// The targets that studies run on: their files, and what may be spent on each.

#include <array>
#include <optional>

#include "host/job/plan.hpp"
#include "host/studies/study.hpp"

namespace mchmc::detail {

struct Subject {
  std::string_view name;
  std::int64_t budget;         // gradients of one chain
  std::int64_t pooled_budget;  // gradients of all chains of a pool together
};

/// In the order of the paper's tables.
inline constexpr std::array<Subject, 7> kSubjects = {{{"icg", 200'000, 1'000'000},
                                                      {"bimodal", 200'000, 1'000'000},
                                                      {"rosenbrock", 1'000'000, 2'000'000},
                                                      {"funnel", 1'000'000, 1'000'000},
                                                      {"german-credit", 200'000, 1'000'000},
                                                      {"stochastic-volatility", 100'000, 250'000},
                                                      {"cauchy", 1'000'000, 0}}};

struct LoadedSubject {
  Subject subject;
  std::size_t column;  // in kSubjects
  Job job;
};

/// The first `count` subjects, or the one of them that --target names, but for those that lack a
/// file. All files are checked before any work begins.
std::vector<LoadedSubject> load_subjects(const StudyRequest& request, std::size_t count,
                                         std::string& remarks);

/// What is left of a budget under --quick.
std::int64_t budget_for(const StudyRequest& request, std::int64_t budget);

/// The request's job, for a target that needs no data.
Job job_for(const StudyRequest& request, std::string_view target);

/// The same for any built-in target, with its files. --data and --truth may name folders. If a file
/// is lacking, there is no job, and the remarks say where to get it.
std::optional<Job> job_with_files(const StudyRequest& request, std::string_view target,
                                  std::string& remarks, bool needs_truth = true);

/// Throws InputError unless the truth is built in or given.
Plan plan_with_truth(const Job& job);

}  // namespace mchmc::detail
