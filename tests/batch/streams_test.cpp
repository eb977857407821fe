// Standard streams that are closed or have lost their reader, and the signals that come with that.

#include <fmt/format.h>
#include <gmock/gmock.h>
#include <unistd.h>

#include <array>

#include <mchmc/sample.hpp>
#include "tests/support/program.hpp"

namespace mchmc::testing {
namespace {

using ::testing::HasSubstr;

class Streams : public ::testing::Test {
 protected:
  static constexpr const char* kRun = "mchmc run banana --backend cpu --threads 1 --chains 16";

  /// A run that lasts until the commands stop it. They follow its start, and find its id in $run.
  Exit stopped_run(const std::string& before, const std::string& redirections,
                   const std::string& commands) const {
    return shell(folder_, fmt::format("rm -rf run\n{} {} --steps 1e11 --out run {} & run=$!\n"
                                      "until test -e run/checkpoint; do sleep 0.01; done\n"
                                      "{}\nwait $run",
                                      before, kRun, redirections, commands));
  }

  ScratchFolder folder_;
};

TEST_F(Streams, ClosedOnesSpoilNoFile) {
  const std::string run = fmt::format("{} --steps 400 --draws 400 --force --out", kRun);
  ASSERT_EQ(shell(folder_, run + " open; mchmc resume open --steps 100").status, 0);
  for (const char* closed : {">&- 2>&-", "<&- >&- 2>&-", "<&- 2>&-"}) {
    const Exit exit =
        shell(folder_, fmt::format("{0} shut {1}; mchmc resume shut --steps 100 {1}", run, closed));
    EXPECT_EQ(exit.status, 0) << closed;
    for (const char* file : {"draws.stream", "draws.npy", "summary.csv", ".lock"}) {
      EXPECT_TRUE(contents_of(folder_ / "shut" / file) == contents_of(folder_ / "open" / file))
          << file << ' ' << closed;
    }
  }
}

TEST_F(Streams, AResultThatGoesNowhereIsAFailure) {
  const Exit exit = shell(folder_, fmt::format("{} >&-", kRun));
  EXPECT_EQ(exit.status, 1);
  EXPECT_THAT(exit.err, HasSubstr("could not be written to stdout"));
}

/// While it lives, this process has no standard streams.
class ClosedStreams {
 public:
  ClosedStreams() {
    for (int stream = 0; stream < std::ssize(saved_); ++stream) {
      saved_[stream] = dup(stream);
    }
    for (int stream = 0; stream < std::ssize(saved_); ++stream) {
      close(stream);
    }
  }
  ClosedStreams(const ClosedStreams&) = delete;
  ClosedStreams& operator=(const ClosedStreams&) = delete;

  ~ClosedStreams() {
    for (int stream = 0; stream < std::ssize(saved_); ++stream) {
      dup2(saved_[stream], stream);
      close(saved_[stream]);
    }
  }

 private:
  std::array<int, 3> saved_{};
};

TEST_F(Streams, AProgramThatClosedThemCannotPrintIntoTheLibrarysFiles) {
  int writes = 0;
  const auto print = [&](const Progress&) {
    for (const int stream : {STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO}) {
      writes += write(stream, "text", 4) > 0 ? 1 : 0;
    }
  };
  Summary summary;
  {
    const ClosedStreams closed;
    summary = sample(
        {.target = "banana", .steps = 50, .backend = "cpu", .draws = 50, .out = folder_.path()}, {},
        {print});
  }
  EXPECT_EQ(writes, 0);
  EXPECT_EQ(summary.draws_per_chain, 50);
}

TEST_F(Streams, CtrlCThatAlsoEndsTheReaderGivesStatus4) {
  const Exit exit = stopped_run("mkfifo pipe; cat pipe >/dev/null & reader=$!;", ">pipe 2>&1",
                                "kill $reader; wait $reader || true; kill -INT $run");
  EXPECT_EQ(exit.status, 4);
}

TEST_F(Streams, AHangUpOrASchedulersNoticeStopsTheRunCleanly) {
  for (const std::string signal : {"HUP", "XCPU", "USR1", "USR2"}) {
    const Exit exit = stopped_run("env --default-signal", "", "kill -" + signal + " $run");
    EXPECT_EQ(exit.status, 4) << signal;
    EXPECT_THAT(exit.err, HasSubstr("can be resumed"));
  }
}

TEST_F(Streams, AHangUpStaysIgnoredUnderNohup) {
  // SIGHUP is the lowest bit of the mask.
  const Exit exit =
      stopped_run("nohup", ">/dev/null", "grep SigIgn /proc/$run/status || true; kill $run");
  EXPECT_THAT(exit.out, ::testing::ContainsRegex("[13579bdf]\n"));
}

}  // namespace
}  // namespace mchmc::testing
