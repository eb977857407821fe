// Model files and compilers that do not return as they should.

#include <fmt/format.h>
#include <gmock/gmock.h>

#include <mchmc/errors.hpp>
#include "host/models/deadline.hpp"
#include "host/models/definition_bytes.hpp"
#include "tests/support/program.hpp"

namespace mchmc::testing {
namespace {

using namespace detail;
using ::testing::AllOf;
using ::testing::HasSubstr;

/// One model does what the variable FAULT says, so that it is compiled once.
constexpr const char* kModel = R"(#include <mchmc/model.hpp>
#include <unistd.h>
#include <csignal>
#include <cstdio>
#include <cstdlib>
#include <fstream>
#include <stdexcept>

const std::string fault = std::getenv("FAULT");
const bool exits_early = fault == "early" && (std::exit(0), true);

void model(mchmc::Model& m) {
  if (fault == "exit") std::exit(0);
  if (fault == "_exit") _exit(7);
  if (fault == "abort") std::abort();
  if (fault == "crash") raise(SIGSEGV);
  if (fault == "text") throw "no luck";
  if (fault == "string") throw std::string("no luck");
  if (fault == "number") throw 42;
  if (fault == "error") throw std::out_of_range("no luck");
  if (fault == "input") m.data("absent");
  if (fault == "print") std::printf("traced\n");
  if (fault == "loop") std::ofstream("waiting") << getpid();
  while (fault == "loop") sleep(1);
  m += normal_lpdf(m.scalar("x"), 0, 1);
})";

class UnrulyModel : public ::testing::Test {
 protected:
  UnrulyModel() { folder_.write("odd.hpp", kModel); }

  Exit command(const std::string& fault, const std::string& words) const {
    return shell(folder_, fmt::format("ulimit -c 0; FAULT={} mchmc {}", fault, words));
  }

  /// Sends SIGTERM once the file `waiting` holds the id of what hangs, and waits for that to end
  /// too. An orphan that has ended may stay a zombie.
  Exit terminated(const std::string& line) const {
    return shell(folder_, "rm -f waiting\n" + line + R"( & program=$!
until test -s waiting; do sleep 0.01; done
kill $program; wait $program || status=$?
while grep -qs 'State:.[^Z]' /proc/$(cat waiting)/status; do sleep 0.01; done
exit $status)");
  }

  ScratchFolder folder_;
};

TEST_F(UnrulyModel, ThatExitsCrashesOrThrowsIsNamed) {
  for (const auto& [fault, cause] :
       {std::pair("exit", "called exit(0)"), std::pair("_exit", "called exit(7)"),
        std::pair("early", "called exit(0)"), std::pair("abort", "called abort"),
        std::pair("crash", "Segmentation fault"), std::pair("text", "threw \"no luck\""),
        std::pair("string", "threw \"no luck\""), std::pair("number", "of type int"),
        std::pair("error", "exception: no luck")}) {
    for (const char* words : {"run odd.hpp", "check odd.hpp"}) {
      const Exit exit = command(fault, words);
      EXPECT_EQ(exit.status, 1) << fault;
      EXPECT_THAT(exit.err, AllOf(HasSubstr("error: odd.hpp: the model "), HasSubstr(cause)));
    }
  }
  EXPECT_EQ(command("input", "run odd.hpp").status, 2);
  EXPECT_EQ(command("print", "run odd.hpp --max-seconds 0").out, "traced\n");
}

TEST_F(UnrulyModel, ThatNeverReturnsEndsAtMaxSeconds) {
  const Exit exit = command("loop", "run odd.hpp --max-seconds 1");
  EXPECT_EQ(exit.status, 1);
  EXPECT_THAT(exit.err,
              AllOf(HasSubstr("odd.hpp: the model had not ended"), HasSubstr("--max-seconds")));
}

TEST_F(UnrulyModel, ThatNeverReturnsEndsAtASignal) {
  const Exit run = terminated("FAULT=loop mchmc run odd.hpp");
  EXPECT_EQ(run.status, 1);
  EXPECT_THAT(run.err, HasSubstr("odd.hpp: the model had not ended"));
  const Exit check = terminated("FAULT=loop mchmc check odd.hpp");
  EXPECT_NE(check.status, 0);
  EXPECT_THAT(check.err, HasSubstr("error: a signal ended the check of odd.hpp"));
}

TEST_F(UnrulyModel, ACompilerThatHangsEndsWithAllThatItStarted) {
  folder_.write("compiler", "#!/bin/sh\nsleep 1000 & echo $! >waiting\nwait\n");
  const Exit exit = terminated("chmod +x compiler; CXX=./compiler mchmc run odd.hpp");
  EXPECT_EQ(exit.status, 1);
  EXPECT_THAT(exit.err, HasSubstr("odd.hpp: the compiler './compiler' had not ended"));
  EXPECT_TRUE(std::filesystem::is_empty(folder_ / "cache"));
}

TEST(Deadline, EndsOnlyWhenTheRunsTimeAndTheTasksAreUp) {
  const auto wait = [](std::optional<double> max_seconds, double least_seconds) {
    Deadline patience(max_seconds, {});
    patience.begin("it", least_seconds);
    patience.heed_clock();
  };
  EXPECT_THROW(wait(0, 0), RunError);
  EXPECT_NO_THROW(wait(0, 1e6));
  EXPECT_NO_THROW(wait(1e6, 0));
  EXPECT_NO_THROW(wait(std::nullopt, 0));
}

TEST(DefinitionBytes, GiveBackTheWholeOrNothing) {
  TargetDefinition sent;
  sent.reals = {0.1, -2};
  sent.add_vector("x", 2);
  sent.remarks = {{{"group", {"a", ""}}}, {"a note"}, {"a doubt"}};
  const std::string bytes = to_bytes(sent);
  const TargetDefinition received = definition_from(bytes).value_or(TargetDefinition());
  EXPECT_EQ(received.reals, sent.reals);
  EXPECT_EQ(received.names, sent.names);
  EXPECT_EQ(received.remarks.codings, sent.remarks.codings);
  EXPECT_EQ(received.remarks.doubts, sent.remarks.doubts);
  for (std::size_t size = 0; size < bytes.size(); ++size) {
    EXPECT_FALSE(definition_from(bytes.substr(0, size))) << size;
  }
}

}  // namespace
}  // namespace mchmc::testing
