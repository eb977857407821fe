// Kernels that are compiled for the job must take the same steps as the CPU. Each takes a second to
// compile, so the cases cover every choice once or twice, and not in every combination.

#include <fmt/format.h>

#include "host/job/names.hpp"
#include "tests/backend/few_steps.hpp"

namespace mchmc::testing {
namespace {

using namespace detail;

Precision alternating(std::size_t count) {
  return count % 2 == 0 ? Precision::kFloat : Precision::kDouble;
}

Dynamics short_trajectories(std::string_view integrator) {
  return dynamics_of(Sampler::kMams, integrator, 1, 0.02, 0.05);
}

TEST(Specialised, EveryBuiltInTargetAgreesWithTheCpu) {
  MCHMC_REQUIRE_NVRTC();
  const std::vector<std::string> names = builtin_names();
  for (std::size_t i = 0; i < names.size(); ++i) {
    SCOPED_TRACE(names[i]);
    const int lanes = std::array{2, 4, 64}[i % 3];
    expect_same_outcome({small_builtin(names[i])}, specialised(lanes, alternating(i)));
  }
}

TEST(Specialised, EveryNumberOfLanesAgreesWithTheCpuAtAwkwardSizes) {
  MCHMC_REQUIRE_NVRTC();
  struct Case {
    int lanes;
    int dimension;
    int chains;
  };
  const std::vector<Case> cases = {{1, 1, 33},    {2, 37, 17}, {4, 3, 9},    {8, 37, 5},
                                   {16, 33, 3},   {32, 31, 3}, {64, 129, 2}, {128, 37, 1},
                                   {256, 259, 2}, {512, 2, 1}, {1024, 37, 2}};
  for (std::size_t i = 0; i < cases.size(); ++i) {
    const auto [lanes, dimension, chains] = cases[i];
    SCOPED_TRACE(fmt::format("{} lanes", lanes));
    const FewSteps trial = {target_of({.target = "icg", .dim = dimension}),
                            short_trajectories("leapfrog"), chains, PreconditionerKind(i % 3)};
    Hardware hardware = specialised(lanes, alternating(i));
    expect_same_outcome(trial, hardware);
    hardware.engine = Engine::kInterpreter;
    expect_same_outcome(trial, hardware);
  }
}

// With more coordinates a lane, first the saved state leaves the registers, then the sums, and then
// the whole chain.
TEST(Specialised, LanesWithLongVectorsAgreeWithTheCpu) {
  MCHMC_REQUIRE_NVRTC();
  for (const auto& [lanes, dimension] :
       std::vector<std::pair<int, int>>{{32, 701}, {32, 1203}, {4, 1203}, {64, 5001}}) {
    SCOPED_TRACE(fmt::format("{} lanes, d = {}", lanes, dimension));
    const FewSteps trial = {target_of({.target = "cauchy", .dim = dimension}),
                            short_trajectories("minimal-norm"), 3, PreconditionerKind::kDiagonal};
    expect_same_outcome(trial, specialised(lanes, Precision::kFloat));
  }
}

TEST(Specialised, EverySamplerIntegratorAndKineticsAgreesWithTheCpu) {
  MCHMC_REQUIRE_NVRTC();
  for (std::size_t i = 0; i < kSamplers.size(); ++i) {
    SCOPED_TRACE(kSamplers[i].name);
    const Integrator& integrator = kIntegrators[i % kIntegrators.size()];
    expect_same_outcome(
        {small_builtin("icg"), dynamics_of(kSamplers[i].value, integrator.name, 0, 0.02, 0.05)},
        specialised(4, alternating(i)));
  }
  for (std::size_t i = 1; i < kAllKinetics.size(); ++i) {
    SCOPED_TRACE(i);
    Dynamics dynamics = dynamics_of(Sampler::kMchmc, "yoshida", 0, 0.02, 0.05);
    dynamics.kinetics = kAllKinetics[i];
    expect_same_outcome({small_builtin("icg"), dynamics}, specialised(4, alternating(i + 1)));
  }
}

// Long steps in a funnel are often rejected, so the chains of a warp want different branches.
TEST(Specialised, LanesGiveTheSameBitsWhateverTheLaunchesAndTheOtherChains) {
  MCHMC_REQUIRE_NVRTC();
  FewSteps trial = {small_builtin("funnel"), dynamics_of(Sampler::kMams, "leapfrog", 1, 3, 6), 8};
  const Hardware hardware = specialised(4, Precision::kFloat);
  const auto whole = outcome(trial, hardware);
  expect_same_outcome(trial, hardware);

  trial.steps_per_launch = 1;
  const auto in_pieces = outcome(trial, hardware);
  for (std::size_t part = 0; part < whole.size(); ++part) {
    EXPECT_TRUE((in_pieces[part] == whole[part]).all()) << "part " << part;
  }
  trial.chains = 3;
  EXPECT_TRUE((outcome(trial, hardware)[0] == whole[0].leftCols(3)).all());
}

/// The lanes that a job of so many chains gets. Only one of them is given memory.
std::string hardware_for(const Job& job, int chains) {
  const Target target = target_of(job);
  const EnsembleOptions options = {.hardware = specialised(0, Precision::kFloat), .watched = {0}};
  BackendSetup setup = {target.definition, target.density, layout_for(target, options), chains, 0,
                        options.hardware};
  setup.own_chains = 1;
  return cuda_module().make_backend(setup)->description();
}

TEST(Specialised, AFieldGetsABlockAndChainsThatFitTheMemory) {
  MCHMC_REQUIRE_CUDA();
  const Job field = {.target = "gaussian", .dim = 1'000'000};
  EXPECT_NE(hardware_for(field, 100).find(" 256 lanes"), std::string::npos);
  EXPECT_NE(hardware_for({.target = "banana"}, 100).find(" 1 lane"), std::string::npos);

  const Target target = target_of(field);
  EnsembleOptions options = {.hardware = specialised(0, Precision::kDouble), .watched = {0}};
  options.chains = cuda_module().default_chains(target.definition, layout_for(target, options),
                                                options.hardware);
  EXPECT_GT(options.chains, 1);
  EXPECT_NO_THROW(Ensemble(target, options));
}

}  // namespace
}  // namespace mchmc::testing
