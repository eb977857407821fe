// Compiling and keeping kernels, and all that can go wrong with it, as a user meets it.

#include <gmock/gmock.h>

#include "tests/support/ensembles.hpp"
#include "tests/support/program.hpp"

namespace mchmc::testing {
namespace {

class RunTimeCompiler : public ::testing::Test {
 protected:
  void SetUp() override {
    if (shell(folder_, "emulate true").status != 0) {
      GTEST_SKIP() << "the emulator is not built";
    }
    MCHMC_REQUIRE_NVRTC();
  }

  Exit run(const std::string& before, const std::string& options = "") const {
    return shell(folder_, before +
                              " emulate mchmc run banana --backend cuda --json --chains 32 "
                              "--warmup 0 --steps 20 --step-size 0.5 --decoherence-length 5 " +
                              options);
  }

  /// Builds a library that claims to be NVRTC 13.0. It makes an empty kernel, and of any longer
  /// source this text, or an error if that is empty.
  std::string with_false_nvrtc(const std::string& text) const {
    folder_.write("nvrtc.cpp", R"(#include <cstring>
static const char* ptx;
extern "C" {
int nvrtcVersion(int* major, int* minor) { *major = 13; *minor = 0; return 0; }
int nvrtcGetNumSupportedArchs(int* count) { *count = 1; return 0; }
int nvrtcGetSupportedArchs(int* list) { *list = 75; return 0; }
int nvrtcCreateProgram(void** program, const char* source) {
  *program = &ptx;
  ptx = std::strlen(source) > 100 ? ")" +
                                   text + R"(" :
      ".version 8.0\n.target sm_75\n.address_size 64\n.visible .entry trial()\n{\nret;\n}\n";
  return 0;
}
int nvrtcDestroyProgram() { return 0; }
int nvrtcCompileProgram() { return *ptx == 0; }
int nvrtcGetProgramLogSize(void*, unsigned long* size) { *size = 40; return 0; }
int nvrtcGetProgramLog(void*, char* log) { std::strcpy(log, "note\nerror: out of cheese\nmore"); return 0; }
int nvrtcGetPTXSize(void*, unsigned long* size) { *size = std::strlen(ptx) + 1; return 0; }
int nvrtcGetPTX(void*, char* image) { std::strcpy(image, ptx); return 0; }
})");
    EXPECT_EQ(shell(folder_, "c++ -shared -fPIC nvrtc.cpp -o nvrtc.so").err, "");
    return "MCHMC_NVRTC=./nvrtc.so";
  }

  /// By default the general kernel must stand in, with a note. If `compiled` is asked for, the run
  /// must fail. Both give the cause.
  void expect_fallback(const std::string& before, const std::string& cause) const {
    const Exit chosen = run(before);
    ASSERT_EQ(chosen.status, 0) << chosen.err;
    EXPECT_THAT(chosen.json().at("notes").dump(),
                ::testing::ContainsRegex("general kernel.*" + cause));
    EXPECT_EQ(chosen.json().at("engine"), "interpreter");
    EXPECT_EQ(chosen.json().at("parameters"),
              run("", "--engine interpreter").json().at("parameters"));

    const Exit forced = run(before, "--engine compiled");
    EXPECT_EQ(forced.status, 1);
    EXPECT_THAT(forced.err, ::testing::ContainsRegex(cause));
  }

  ScratchFolder folder_;
};

TEST_F(RunTimeCompiler, IsTheDefaultAndItsKernelsAreKept) {
  const nlohmann::json first = run("").json();
  EXPECT_EQ(first.at("engine"), "compiled");
  EXPECT_EQ(run("", "--engine interpreter").json().at("engine"), "interpreter");

  // Another seed finds the same kernels.
  const auto files = [&] { return shell(folder_, "ls -i cache").out; };
  const std::string kept = files();
  EXPECT_EQ(run("", "--engine compiled --seed 5").status, 0);
  EXPECT_EQ(files(), kept);

  // What is damaged is compiled again.
  shell(folder_, "truncate -s -40 cache/*.kernel");
  EXPECT_EQ(run("").json().at("parameters"), first.at("parameters"));
  EXPECT_NE(files(), kept);
}

TEST_F(RunTimeCompiler, MayBeMissing) {
  expect_fallback("MCHMC_NVRTC=/nowhere/libnvrtc.so", "NVRTC could not be loaded.*nowhere");
}

TEST_F(RunTimeCompiler, IsMissedByEvalToo) {
  folder_.write("point.csv", "1,2\n");
  const Exit exit = shell(folder_, "MCHMC_NVRTC=/nowhere emulate mchmc eval banana --at point.csv");
  EXPECT_EQ(exit.status, 0);
  EXPECT_THAT(exit.err, ::testing::HasSubstr("NVRTC could not be loaded"));
}

TEST_F(RunTimeCompiler, GivesWayWhereOnlyTheGeneralKernelFitsTheMemory) {
  folder_.write("model.hpp", R"(#include <mchmc/model.hpp>
void model(mchmc::Model& m) {
  std::vector<double> y(150000);
  for (std::size_t i = 0; i < y.size(); ++i) y[i] = i * 1e-5;
  m += cauchy_lpdf(mchmc::Value(y), m.scalar("x"), 1);
})");
  folder_.write("point.csv", "1\n");
  const std::string eval =
      "CUDA_EMULATOR_MEMORY_MB=2 emulate mchmc eval model.hpp --at point.csv --backend cuda";
  const Exit chosen = shell(folder_, eval);
  EXPECT_EQ(chosen.status, 0);
  EXPECT_THAT(chosen.err, ::testing::ContainsRegex("general kernel ran.*copy of the data"));
  EXPECT_EQ(shell(folder_, eval + " --engine compiled").status, 2);
}

TEST_F(RunTimeCompiler, MayBeAnotherLibrary) {
  expect_fallback("MCHMC_NVRTC=libm.so.6", "should be NVRTC has no");
}

TEST_F(RunTimeCompiler, MayFail) {
  expect_fallback(with_false_nvrtc(""), "could not compile a kernel: error: out of cheese");
}

TEST_F(RunTimeCompiler, FindsItsBuiltinsBesideItThoughTheLoaderWouldNot) {
  folder_.write("builtins.cpp",
                "#include <cstdio>\nstatic auto* mark = std::fopen(\"loaded\", \"w\");");
  ASSERT_EQ(shell(folder_, "c++ -shared -fPIC builtins.cpp -o libnvrtc-builtins.so.13.0").err, "");
  run(with_false_nvrtc(""));
  EXPECT_TRUE(std::filesystem::exists(folder_ / "loaded"));
}

TEST_F(RunTimeCompiler, MayWriteBadPtx) {
  expect_fallback(with_false_nvrtc("this is no PTX"), "the driver refuses the code of NVRTC 13.0");
}

// Machine code is tried next, which a GPU would take, and the emulator cannot.
TEST_F(RunTimeCompiler, MayBeNewerThanTheDriver) {
  expect_fallback("CUDA_EMULATOR_NEW_NVRTC=1", "update the driver");
  EXPECT_EQ(shell(folder_, "grep -l ELF cache/*.kernel").status, 0);
}

TEST_F(RunTimeCompiler, NeedsNoCacheAndSaysWhyItHasNone) {
  for (const char* before : {"MCHMC_CACHE_DIR=/dev/null/cache", "trap '' XFSZ; ulimit -f 20;"}) {
    SCOPED_TRACE(before);
    const Exit exit = run(before, "--engine compiled");
    ASSERT_EQ(exit.status, 0) << exit.err;
    EXPECT_THAT(exit.json().at("notes").dump(),
                ::testing::ContainsRegex("kernels could not be kept.*MCHMC_CACHE_DIR"));
  }
}

}  // namespace
}  // namespace mchmc::testing
