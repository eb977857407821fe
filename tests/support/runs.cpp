#include "tests/support/runs.hpp"

#include <gmock/gmock.h>

#include <sstream>

#include "tests/support/ensembles.hpp"
#include "tests/support/program.hpp"

namespace mchmc::testing {

Summary summary_of(Job job) {
  job.backend = job.backend.value_or("cpu");
  return detail::run(detail::make_plan(job)).summary;
}

Summary summary_of(Job job, const detail::Target& target) {
  job.backend = "cpu";
  return detail::run(detail::make_plan(job, model_of(target))).summary;
}

std::vector<std::string> warning_codes(const Summary& summary) {
  std::vector<std::string> codes;
  for (const Warning& warning : summary.warnings) {
    codes.push_back(warning.code);
  }
  return codes;
}

std::vector<Truth> truth_of(const Job& job) {
  const detail::Target target = target_of(job);
  std::vector<Truth> truth;
  for (const detail::TrueMoments& moments : target.definition.truth) {
    truth.push_back(
        {*moments.mean, std::sqrt(moments.second_moment - *moments.mean * *moments.mean)});
  }
  return truth;
}

std::vector<Truth> truth_in(const std::filesystem::path& path) {
  std::istringstream lines(contents_of(path));
  std::string line;
  std::getline(lines, line);
  EXPECT_THAT(line, ::testing::StartsWith("name,mean,sd"));
  std::vector<Truth> truth;
  while (std::getline(lines, line)) {
    Truth& row = truth.emplace_back();
    row.name = line.substr(0, line.find(','));
    char comma = 0;
    std::istringstream(line.substr(line.find(',') + 1)) >> row.mean >> comma >> row.sd;
  }
  return truth;
}

std::vector<double> z_scores(const Summary& summary, const std::vector<Truth>& truth) {
  std::vector<double> scores;
  for (std::size_t i = 0; i < summary.parameters.size(); ++i) {
    const Parameter& found = summary.parameters[i];
    const Truth& known = truth[std::min(i, truth.size() - 1)];
    scores.push_back((found.mean - known.mean) /
                     std::hypot(found.mcse_mean, known.error_of_mean * known.sd));
    scores.push_back((found.sd - known.sd) /
                     std::hypot(found.mcse_sd, known.error_of_sd * known.sd));
  }
  return scores;
}

void expect_within_errors(const Summary& summary, const std::vector<Truth>& truth) {
  const std::vector<double> scores = z_scores(summary, truth);
  for (std::size_t i = 0; i < scores.size(); ++i) {
    EXPECT_LT(std::abs(scores[i]), 5)
        << (i % 2 == 0 ? "mean of " : "sd of ") << summary.parameters[i / 2].name;
  }
}

void expect_right(const Summary& summary, const std::vector<Truth>& truth) {
  EXPECT_THAT(warning_codes(summary), ::testing::IsEmpty());
  expect_within_errors(summary, truth);
}

void expect_right_or_flagged(const Summary& summary, const std::vector<Truth>& truth,
                             const std::string& code) {
  if (!::testing::Value(warning_codes(summary), ::testing::Contains(code))) {
    expect_right(summary, truth);
  }
}

void expect_intervals_to_cover(const std::vector<Truth>& truth,
                               const std::function<Summary(std::uint64_t seed)>& run) {
  constexpr int kRuns = 200;
  double covered = 0;
  int flagged = 0;
  for (std::uint64_t seed = 0; seed < kRuns; ++seed) {
    const Summary summary = run(seed);
    flagged += summary.warnings.empty() ? 0 : 1;
    const std::vector<double> scores = z_scores(summary, truth);
    for (const double z : scores) {
      covered += std::abs(z) < 1.96 ? 1.0 / kRuns / static_cast<double>(scores.size()) : 0;
    }
  }
  ::testing::Test::RecordProperty("covered", std::to_string(covered));
  EXPECT_GT(covered, 0.92);
  EXPECT_LT(covered, 0.98);
  EXPECT_LE(flagged, kRuns / 50);
}

double gradients_in(const Summary& summary) {
  const std::int64_t of_a_chain =
      summary.warmup.gradients_per_chain + summary.sampling.gradients_per_chain;
  return static_cast<double>(summary.job.chains.value() * of_a_chain);
}

double mean_variance(const Summary& summary) {
  double total = 0;
  for (const Parameter& parameter : summary.parameters) {
    total += parameter.sd * parameter.sd;
  }
  return total / static_cast<double>(summary.parameters.size());
}

}  // namespace mchmc::testing
