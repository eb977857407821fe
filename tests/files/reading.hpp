#pragma once

// Runs a reader on a file with given contents.

#include <gmock/gmock.h>

#include <random>
#include <string>
#include <string_view>
#include <vector>

#include <mchmc/errors.hpp>
#include "tests/support/scratch.hpp"

namespace mchmc::testing {

template <class Reader>
auto read_contents(Reader read, std::string_view contents) {
  static const ScratchFolder folder;
  return read(folder.write("input", contents));
}

struct Rejection {
  std::string contents;
  std::string message;  // a part of it
};

template <class Reader>
void expect_rejections(Reader read, const std::vector<Rejection>& rejections) {
  for (const Rejection& rejection : rejections) {
    SCOPED_TRACE(rejection.contents.substr(0, 200));
    EXPECT_THAT([&] { read_contents(read, rejection.contents); },
                ::testing::ThrowsMessage<InputError>(::testing::AllOf(
                    ::testing::HasSubstr("/input"), ::testing::HasSubstr(rejection.message))));
  }
}

/// Damages `valid` in many ways. Each result must be read and pass `check`, or throw InputError.
template <class Reader, class Check>
void expect_mutations_handled(Reader read, const std::string& valid, Check check) {
  constexpr std::string_view kLikelyBytes = "0123456789,;.\"'\t\n\r #-+e[]{}():Na";
  constexpr int kTrials = 1000;
  std::mt19937 random(valid.size());
  int rejected = 0;
  for (int trial = 0; trial < kTrials; ++trial) {
    std::string contents = valid;
    for (int edit = 0; edit <= trial % 4; ++edit) {
      const std::size_t position = random() % (contents.size() + 1);
      const std::size_t removed = random() % 20 == 0 ? contents.size() : random() % 3;
      const char byte = random() % 8 == 0 ? static_cast<char>(random())
                                          : kLikelyBytes[random() % kLikelyBytes.size()];
      contents.replace(position, removed, random() % 2, byte);
    }
    SCOPED_TRACE(contents);
    try {
      check(read_contents(read, contents));
    } catch (const InputError& error) {
      EXPECT_THAT(error.what(), ::testing::HasSubstr("/input"));
      ++rejected;
    }
  }
  EXPECT_GT(rejected, 0);
  EXPECT_LT(rejected, kTrials);
}

}  // namespace mchmc::testing
