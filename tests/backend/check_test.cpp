// The acceptance test of a GPU must cover every layout, pass with rounding, and fail on any fault.

#include <fmt/format.h>
#include <gmock/gmock.h>

#include <set>

#include "host/check/agreement.hpp"
#include "tests/support/program.hpp"

namespace mchmc::testing {
namespace {

using namespace detail;
using ::testing::ContainsRegex;
using ::testing::HasSubstr;
using ::testing::Not;

const std::vector<Trial>& all_trials() {
  static const std::vector<Trial> trials = acceptance_trials();
  return trials;
}

const Trial& first_trial_of(Sampler sampler) {
  return *std::ranges::find(all_trials(), sampler,
                            [](const Trial& trial) { return trial.dynamics.sampler; });
}

Eigen::ArrayXXd& values_named(TrialOutcome& outcome, std::string_view name) {
  return std::ranges::find(outcome.of_chains, name, &Quantity::name)->values;
}

/// The CPU stands in for a GPU that has a fault in its dynamics.
Verdict verdict_with_dynamics(const Trial& trial, const std::function<void(Dynamics&)>& spoil) {
  const auto run = [&](TrialStart start) {
    spoil(start.dynamics);
    return run_trial(trial, start, {});
  };
  return check_agreement(trial, 0, run).verdict;
}

Finding finding_with_outcome(const Trial& trial, const std::function<void(TrialOutcome&)>& spoil) {
  return check_agreement(trial, 0, [&](const TrialStart& start) {
    TrialOutcome outcome = run_trial(trial, start, {});
    spoil(outcome);
    return outcome;
  });
}

TEST(AcceptanceTrials, CoverEveryLayoutAndEveryPairOfPrecisionSamplerAndPlace) {
  std::set<int> lanes;
  std::set<std::pair<Precision, Sampler>> steps;
  std::set<std::pair<Precision, PreconditionerKind>> preconditioners;
  std::set<std::pair<bool, bool>> places;
  for (const Trial& trial : all_trials()) {
    lanes.insert(trial.lanes);
    steps.emplace(trial.precision, trial.dynamics.sampler);
    preconditioners.emplace(trial.precision, trial.preconditioner);
    const int of_a_lane = trial.target.definition.dimension / trial.lanes;
    places.emplace(trial.lanes > 32, of_a_lane >= 40);
    EXPECT_TRUE(trial.lanes >= 32 || trial.chains * trial.lanes % 32 != 0) << describe(trial);
  }
  EXPECT_THAT(lanes, ::testing::ElementsAre(1, 2, 4, 8, 16, 32, 64, 256));
  EXPECT_EQ(steps.size(), 4U);
  EXPECT_EQ(preconditioners.size(), 8U);
  EXPECT_EQ(places.size(), 4U);
}

TEST(AcceptanceTrials, OfMamsBothKeepAndUndoMoves) {
  for (const Trial& trial : all_trials()) {
    if (trial.dynamics.is_adjusted()) {
      TrialOutcome outcome = run_trial(trial, prepare_start(trial, 0), {});
      const double kept = values_named(outcome, "acceptance").sum();
      const double moves = values_named(outcome, "sound moves").sum();
      EXPECT_GT(moves - kept, 2) << describe(trial);
      EXPECT_GT(kept, moves / 3) << describe(trial);
    }
  }
}

TEST(AcceptanceTrials, EachFailsOnAWrongFormula) {
  const auto lengthen_kick = [](Dynamics& dynamics) {
    Real& weight = dynamics.integrator.splitting.kicks[0];
    weight = 1.02 * weight.as<double>();
  };
  const auto shorten_step = [](Dynamics& dynamics) {
    dynamics.step_size *= 0.99;
    dynamics.decoherence_length *= 0.99;
  };
  for (const Trial& trial : all_trials()) {
    SCOPED_TRACE(trial.name + ", " + describe(trial));
    EXPECT_EQ(verdict_with_dynamics(trial, [](Dynamics& /*dynamics*/) {}), Verdict::kPassed);
    EXPECT_EQ(verdict_with_dynamics(trial, lengthen_kick), Verdict::kFailed);
    EXPECT_EQ(verdict_with_dynamics(trial, shorten_step), Verdict::kFailed);
  }
}

TEST(AcceptanceTrials, FailOnWrongRecords) {
  const std::map<std::string, std::function<void(TrialOutcome&)>> faults = {
      {"in gradient", [](TrialOutcome& outcome) { values_named(outcome, "gradient")(1) = NAN; }},
      {"in moments", [](TrialOutcome& outcome) { values_named(outcome, "moments") *= 1.01; }},
      {"in pooled moments", [](TrialOutcome& outcome) { outcome.pooled_moments.values *= 1.01; }},
      {"a histogram is off by 1.0 bins",
       [](TrialOutcome& outcome) {
         auto counts = outcome.histograms.col(0);
         std::rotate(counts.begin(), counts.begin() + 1, counts.end());
       }},
      {"a histogram", [](TrialOutcome& outcome) { outcome.histograms.rightCols(1) *= 0.98; }}};
  for (const auto& [words, spoil] : faults) {
    const Finding finding = finding_with_outcome(first_trial_of(Sampler::kMams), spoil);
    EXPECT_EQ(finding.verdict, Verdict::kFailed) << words;
    EXPECT_THAT(finding.detail, HasSubstr(words));
  }
}

TEST(AcceptanceTrials, ForgiveOnlyARareChainOfMams) {
  const auto verdict = [](Sampler sampler, int chains, int times) {
    const auto spoil = [&](TrialOutcome& outcome) {
      values_named(outcome, "position").rightCols(chains) += times > 0 ? 1 : 0;
      --times;
    };
    return finding_with_outcome(first_trial_of(sampler), spoil).verdict;
  };
  EXPECT_EQ(verdict(Sampler::kMams, 1, 1), Verdict::kPassed);
  EXPECT_EQ(verdict(Sampler::kMams, 1, 3), Verdict::kFailed);
  EXPECT_EQ(verdict(Sampler::kMams, 3, 1), Verdict::kFailed);
  EXPECT_EQ(verdict(Sampler::kMclmc, 1, 1), Verdict::kFailed);
}

TEST(CheckCommand, WithoutAGpuPassesEveryBuiltInUnlessOneIsAskedFor) {
  const ScratchFolder folder;
  const Exit exit = shell(folder, "CUDA_VISIBLE_DEVICES= mchmc check");
  EXPECT_EQ(exit.status, 0) << exit.out << exit.err;
  EXPECT_THAT(exit.out, ContainsRegex("rosenbrock +gradient +passed"));
  EXPECT_THAT(exit.out, ContainsRegex("rosenbrock +GPU in float +skipped"));
  EXPECT_THAT(exit.out, Not(HasSubstr("speed")));

  const Exit refused = shell(folder, "CUDA_VISIBLE_DEVICES= mchmc check --backend cuda");
  EXPECT_EQ(refused.status, 2);
  EXPECT_EQ(refused.out, "");
}

TEST(CheckCommand, AcceptsAGpuWhoseFunctionsAreRoughWithNoCompilerAtHand) {
  const ScratchFolder folder;
  if (shell(folder, "emulate true").status != 0) {
    GTEST_SKIP() << "the emulator is not built";
  }
  const Exit exit = shell(folder, "CXX=false CUDA_EMULATOR_ROUGH=1 emulate mchmc check");
  EXPECT_EQ(exit.status, 0) << exit.out << exit.err;
  EXPECT_THAT(exit.out, ContainsRegex("versions +passed +mchmc " + version()));
  EXPECT_THAT(exit.out, ContainsRegex("rosenbrock +GPU in double +passed"));
  for (const char* engine : {"general", "compiled"}) {
    if (engine == std::string("compiled") &&
        exit.out.find("compiled kernels") != std::string::npos) {
      GTEST_SKIP() << "NVRTC cannot be used";
    }
    for (const Trial& trial : all_trials()) {
      EXPECT_THAT(exit.out, ContainsRegex(fmt::format("{} +{}, {} lanes? +passed", trial.name,
                                                      engine, trial.lanes)));
    }
    EXPECT_THAT(exit.out, ContainsRegex(fmt::format(
                              "{} speed +passed [^\n]* steps a second [^\n]*emulator", engine)));
  }
}

TEST(CheckCommand, TestsTheCompiledKernelOfATargetOrSaysWhyNot) {
  const ScratchFolder folder;
  if (shell(folder, "emulate true").status != 0) {
    GTEST_SKIP() << "the emulator is not built";
  }
  const Exit exit = shell(folder, "emulate mchmc check banana");
  if (exit.out.find("the general kernel runs") != std::string::npos) {
    GTEST_SKIP() << "NVRTC cannot be used";
  }
  EXPECT_THAT(exit.out, ContainsRegex("GPU compiled +passed"));

  const Exit refused = shell(folder, "CUDA_EMULATOR_NEW_NVRTC=1 emulate mchmc check banana");
  EXPECT_EQ(refused.status, 0) << refused.out << refused.err;
  EXPECT_THAT(refused.out, ContainsRegex("GPU in float +passed"));
  EXPECT_THAT(refused.out, ContainsRegex("GPU compiled +skipped [^\n]*driver"));
}

}  // namespace
}  // namespace mchmc::testing
