// The cache of compiled models, as the nodes of a cluster share it.

#include <fmt/format.h>
#include <gmock/gmock.h>

#include "tests/support/program.hpp"

namespace mchmc::testing {
namespace {

using ::testing::HasSubstr;

class SharedCache : public ::testing::Test {
 protected:
  static constexpr const char* kRun =
      " \"$(command -v mchmc)\" run model.hpp --backend cpu --chains 16 --steps 50 --warmup 50";

  /// The compiler counts its calls, and after the first it only copies what it made then.
  SharedCache() {
    folder_.write("model.hpp", R"(#include <mchmc/model.hpp>
void model(mchmc::Model& m) { m += normal_lpdf(m.scalar("x"), 0, 1); })");
    folder_.write("compiler", R"(#!/bin/sh -e
echo >>compilations
for object; do :; done
if [ -e made.so ]; then cp made.so "$object"; cp made.d "$object.d"; eval "$MEANWHILE"; exit; fi
c++ "$@"; cp "$object" made.so; cp "$object.d" made.d
)");
    std::filesystem::permissions(folder_ / "compiler", std::filesystem::perms::owner_all);
  }

  Exit run(const std::string& before = "", const std::string& after = "") const {
    return shell(folder_, "export CXX=./compiler\n" + before + kRun + ' ' + after);
  }

  std::size_t compilations() const { return contents_of(folder_ / "compilations").size(); }

  std::filesystem::path object() const {
    for (const auto& entry : std::filesystem::directory_iterator(folder_ / "cache")) {
      if (entry.path().extension() == ".so") {
        return entry.path();
      }
    }
    throw std::runtime_error("the cache holds no object");
  }

  ScratchFolder folder_;
};

TEST_F(SharedCache, ACutOrAlteredObjectIsCompiledAgainOnce) {
  ASSERT_EQ(run().status, 0);
  const std::string whole = contents_of(object());
  std::string altered = whole;
  altered[whole.size() / 3] ^= 1;
  std::size_t expected = 1;
  for (const std::string& bytes :
       {whole.substr(0, 5000), whole.substr(0, whole.size() - 1), std::string(), altered}) {
    folder_.write(object(), bytes);
    EXPECT_EQ(run().status, 0);
    EXPECT_EQ(run().status, 0);
    EXPECT_EQ(compilations(), ++expected);
  }
  EXPECT_EQ(run("for list in cache/????????????????; do truncate -s 9 $list; done;").status, 0);
  EXPECT_EQ(compilations(), ++expected);
}

TEST_F(SharedCache, AnObjectThatAnotherRankPublishedFirstStays) {
  ASSERT_EQ(run().status, 0);
  const std::filesystem::path kept = object();
  std::filesystem::rename(kept, folder_ / "first.so");
  const Exit exit = run(fmt::format("MEANWHILE='ln first.so {}'", kept.string()));
  ASSERT_EQ(exit.status, 0) << exit.err;
  EXPECT_EQ(compilations(), 2U);
  EXPECT_TRUE(std::filesystem::equivalent(kept, folder_ / "first.so"));
}

TEST_F(SharedCache, NeedsNoHardLinks) {
#ifdef __SANITIZE_ADDRESS__
  GTEST_SKIP() << "the sanitizer must be the first library that is loaded";
#endif
  folder_.write("no_link.cpp", R"(#include <errno.h>
extern "C" int link(const char*, const char*) { errno = EPERM; return -1; })");
  ASSERT_EQ(run("c++ -shared -fPIC no_link.cpp -o no_link.so; LD_PRELOAD=$PWD/no_link.so").status,
            0);
  EXPECT_EQ(run().status, 0);
  EXPECT_EQ(compilations(), 1U);
}

TEST_F(SharedCache, ServesANodeWithNoCompilerEvenIfItIsReadOnly) {
  ASSERT_EQ(run("", "--out run --max-seconds 0").status, 4);
  for (const char* node : {"CXX= PATH=/nowhere", "CXX=absent-c++", "CXX=false"}) {
    EXPECT_EQ(run(node).status, 0) << node;
  }
  // Root may write anywhere, unless it gives that up.
  const std::string read_only =
      "chmod -R a-w cache; trap 'chmod -R u+w cache' EXIT\n"
      "[ $(id -u) -ne 0 ] || plain='setpriv --bounding-set -dac_override --inh-caps -all'\n";
  const Exit exit = shell(folder_, read_only + "CXX=absent-c++ $plain mchmc resume run");
  EXPECT_EQ(exit.status, 0) << exit.err;
  EXPECT_EQ(run(read_only + "MCHMC_CXXFLAGS=-DOTHER $plain").status, 0);
  EXPECT_EQ(compilations(), 2U);

  // An object of other flags or other sources will not do.
  for (const char* node : {"CXX='absent-c++ -DOTHER'", "echo >>model.hpp; CXX=absent-c++"}) {
    EXPECT_THAT(run(node).err, HasSubstr("model.hpp: the compiler 'absent-c++' could not be"));
  }
}

}  // namespace
}  // namespace mchmc::testing
