// Generated quantities in a run's folder: across stops, threads and processes, and read again.

#include <gmock/gmock.h>

#include <barrier>
#include <thread>

#include <mchmc/mchmc.hpp>
#include "host/job/options.hpp"
#include "tests/support/program.hpp"

namespace mchmc::testing {
namespace {

using detail::overridden;
using ::testing::HasSubstr;

/// Its values are many enough for threads.
void counting_model(Model& m) {
  const Value rate = m.scalar("rate", lower(0));
  m += gamma_lpdf(rate, 6, 2);
  m.generate("count", poisson_rng(rate + std::vector<double>(70)));
  m.generate("noise", normal_rng(0, 1));
}

/// One of two processes, which are threads here.
class ThreadAsProcess final : public ProcessGroup {
 public:
  struct Meeting {
    std::barrier<> barrier{2};
    std::array<std::vector<std::byte>, 2> parts;
  };

  ThreadAsProcess(Meeting& meeting, int rank) : meeting_(meeting), rank_(rank) {}

  int rank() const override { return rank_; }
  int size() const override { return 2; }

  std::vector<std::byte> all_gather(const void* bytes, std::size_t count) override {
    const auto* first = static_cast<const std::byte*>(bytes);
    meeting_.parts[rank_].assign(first, first + count);
    meeting_.barrier.arrive_and_wait();
    std::vector<std::byte> all = meeting_.parts[0];
    all.insert(all.end(), meeting_.parts[1].begin(), meeting_.parts[1].end());
    meeting_.barrier.arrive_and_wait();
    return all;
  }

 private:
  Meeting& meeting_;
  int rank_;
};

class GeneratedFiles : public ::testing::Test {
 protected:
  /// The survey halves its snapshots twice in so many steps.
  Job job_in(const char* name, const Job& changes = {}) const {
    return overridden({.sampler = "mclmc",
                       .chains = 600,
                       .steps = 30,
                       .warmup = 0,
                       .step_size = 0.2,
                       .decoherence_length = 1,
                       .backend = "cpu",
                       .threads = 1,
                       .precision = "float",
                       .draws = 2,
                       .out = folder_ / name},
                      changes);
  }

  /// The draws, and the figures of the generated values.
  void expect_as_in_whole(const char* name) const {
    const auto generated_rows = [&](const char* run) {
      const std::string table = contents_of(folder_ / run / "summary.csv");
      return table.substr(table.find("count[0]"));
    };
    EXPECT_EQ(generated_rows(name), generated_rows("whole")) << name;
    EXPECT_TRUE(contents_of(folder_ / name / "draws.npy") ==
                contents_of(folder_ / "whole/draws.npy"))
        << name;
  }

  const ScratchFolder folder_;
  const CompiledModel model_ = compile_model({}, counting_model);
  const Summary whole_ = sample(job_in("whole"), model_);
};

TEST_F(GeneratedFiles, AreTheSameAfterAStopAndAfterAnExtension) {
  std::atomic<bool> cancel = false;
  Control control;
  control.cancel = &cancel;
  control.on_progress = [&](const Progress& progress) {
    cancel = progress.phase == "sampling" && progress.steps > 16;
  };
  try {
    sample(job_in("stopped"), model_, control);
    FAIL() << "the run went to its end";
  } catch (const Stopped& stopped) {
    EXPECT_GT(stopped.summary.value().generated_points, 3000);
  }
  resume(folder_ / "stopped", {}, model_);
  expect_as_in_whole("stopped");

  sample(job_in("extended", {.steps = 15, .draws = 1}), model_);
  resume(folder_ / "extended", {.steps = 15}, model_);
  expect_as_in_whole("extended");
}

TEST_F(GeneratedFiles, AreTheSameWithMoreThreadsAndProcesses) {
  sample(job_in("threads", {.threads = 3}), model_);
  expect_as_in_whole("threads");

  ThreadAsProcess::Meeting meeting;
  const auto take_part = [&](int rank) {
    ThreadAsProcess process(meeting, rank);
    Control control;
    control.processes = &process;
    sample(job_in("processes"), model_, control);
  };
  std::thread second(take_part, 1);
  take_part(0);
  second.join();
  expect_as_in_whole("processes");
}

TEST_F(GeneratedFiles, CannotBeResumedWithOtherGeneratedValues) {
  const auto other = [](Model& m) {
    counting_model(m);
    m.generate("more", 1);
  };
  EXPECT_THAT([&] { resume(folder_ / "whole", {}, other); },
              ::testing::ThrowsMessage<InputError>(HasSubstr("the model has changed")));
}

TEST_F(GeneratedFiles, AreMarkedAndGiveAnyQuantile) {
  const Summary stored = load_summary(folder_ / "whole");
  EXPECT_EQ(stored.variables, whole_.variables);
  EXPECT_EQ(to_table(stored), to_table(whole_));
  EXPECT_THAT(to_table(stored),
              ::testing::ContainsRegex("\nrate .*\ngenerated:\n.*all 71 generated values"));
  EXPECT_THAT(to_csv(stored),
              ::testing::ContainsRegex("q95,generated\nrate,[^\n]*,0\ncount.0.,[^\n]*,1\n"));

  const TableOptions options = {.only = "noise", .quantiles = {0.25}, .format = TableFormat::kCsv};
  const std::string table = load_table(folder_ / "whole", options);
  ASSERT_THAT(table, ::testing::EndsWith(",1\n"));
  // A normal's quartile has 1.36 times the error of its mean.
  EXPECT_NEAR(std::stod(table.substr(table.rfind(',', table.size() - 4) + 1)), -0.6745,
              4 * 1.36 * stored.parameters.back().mcse_mean);

  std::filesystem::remove(folder_ / "whole/generated-histograms");
  EXPECT_THAT([&] { load_table(folder_ / "whole", options); },
              ::testing::ThrowsMessage<InputError>(HasSubstr("generated-histograms is gone")));
}

TEST_F(GeneratedFiles, AreNoPartOfTheStartsOrOfTheTruth) {
  EXPECT_THAT(contents_of(folder_ / "whole/last-values.json"), ::testing::Not(HasSubstr("count")));
  const auto truth =
      folder_.write("truth.csv", "name,second_moment,variance_of_square\nrate,10.5,78.75\n");
  const Job job = {.truth = truth, .init = folder_ / "whole", .backend = "cpu"};
  for (const bool has_last_values : {true, false}) {
    const Summary summary = sample(job, model_);
    EXPECT_LT(summary.b2, 0.05);
    EXPECT_EQ(summary.notes.size(), has_last_values ? 0U : 1U);
    std::filesystem::remove(folder_ / "whole/last-values.json");
  }
}

}  // namespace
}  // namespace mchmc::testing
