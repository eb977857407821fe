// Whatever the program, neither a pass nor an engine may change what it computes.

#include <cstdlib>

#include "tests/compiler/compiled.hpp"
#include "tests/compiler/random_program.hpp"

namespace mchmc::testing {
namespace {

using detail::BackendKind;
using detail::Engine;
using detail::Precision;

ModelFunction random_program(unsigned seed) {
  return [seed](Model& m) { write_random_program(m, seed); };
}

/// MCHMC_RANDOM_PROGRAMS multiplies every count, for a longer search.
unsigned program_count(unsigned usual) {
  const char* factor = std::getenv("MCHMC_RANDOM_PROGRAMS");
  return factor == nullptr ? usual : usual * std::stoi(factor);
}

TEST(RandomPrograms, AreTheSameWithAndWithoutEachPass) {
  std::map<std::string_view, int> changed;
  for (unsigned seed = 0; seed < program_count(100); ++seed) {
    SCOPED_TRACE(seed);
    const detail::Target whole = traced(random_program(seed));
    const Evaluation expected = whole_evaluation(unoptimised(random_program(seed)).target);
    expect_same(whole_evaluation(whole), expected);
    for (const std::string_view pass : detail::optional_passes()) {
      SCOPED_TRACE(pass);
      const detail::Target without = traced(random_program(seed), {}, {.skipped = {pass}});
      expect_same(whole_evaluation(without), expected);
      changed[pass] += without.definition.integers != whole.definition.integers ? 1 : 0;
    }
  }
  for (const auto& [pass, count] : changed) {
    EXPECT_GE(count, 10) << "too few programs put " << pass << " to work";
  }
}

TEST(RandomPrograms, HaveTheGradientOfFiniteDifferences) {
  for (unsigned seed = 0; seed < program_count(100); ++seed) {
    SCOPED_TRACE(seed);
    const detail::Target target = traced(random_program(seed));
    expect_gradient_matches_differences(target, scattered(target.definition.dimension, seed));
  }
}

TEST(RandomPrograms, AreTheSameInGeneratedCode) {
  for (unsigned seed = 0; seed < program_count(16); ++seed) {
    SCOPED_TRACE(seed);
    const detail::Target target = traced(random_program(seed));
    const bool is_float = seed % 2 == 0;
    detail::Hardware hardware = {.precision = is_float ? Precision::kFloat : Precision::kDouble,
                                 .engine = Engine::kCompiled};
    if (seed % 8 >= 6) {
      hardware.instruction_set = detail::InstructionSet::kBaseline;
    }
    expect_same(whole_evaluation(target, hardware), whole_evaluation(target),
                is_float ? 1e-4 : 1e-10);
  }
}

TEST(RandomPrograms, AreTheSameOnCudaWithAnyLanes) {
  MCHMC_REQUIRE_CUDA();
  for (unsigned seed = 0; seed < program_count(48); ++seed) {
    SCOPED_TRACE(seed);
    const detail::Target target = traced(random_program(seed));
    const bool is_float = seed % 4 == 0;
    const detail::Hardware hardware = {
        .kind = BackendKind::kCuda,
        .precision = is_float ? Precision::kFloat : Precision::kDouble,
        .lanes_per_chain = std::array{1, 4, 32, 4, 64}[seed % 5]};
    expect_same(whole_evaluation(target, hardware), whole_evaluation(target),
                is_float ? 1e-4 : 1e-10);
  }
}

TEST(RandomPrograms, AreTheSameInSpecialisedKernels) {
  MCHMC_REQUIRE_NVRTC();
  for (unsigned seed = 0; seed < program_count(15); ++seed) {
    SCOPED_TRACE(seed);
    const detail::Target target = traced(random_program(seed));
    const bool is_float = seed % 2 == 0;
    const detail::Hardware hardware = {
        .kind = BackendKind::kCuda,
        .precision = is_float ? Precision::kFloat : Precision::kDouble,
        .lanes_per_chain = std::array{1, 2, 8, 32, 64}[seed % 5],
        .engine = Engine::kCompiled};
    expect_same(whole_evaluation(target, hardware), whole_evaluation(target),
                is_float ? 1e-4 : 1e-10);
  }
}

}  // namespace
}  // namespace mchmc::testing
