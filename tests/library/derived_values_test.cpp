// A batched density with names and derived values, in main memory and in a GPU's.

#include <gmock/gmock.h>
#ifdef MCHMC_WITH_CUDA
#include <cuda_runtime.h>
#endif

#include <mchmc/mchmc.hpp>
#include "tests/support/ensembles.hpp"

namespace mchmc::testing {
namespace {

using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::ThrowsMessage;

/// Between main memory and that of a batch, in either direction. It waits for the copy.
void copy_numbers(double* to, const double* from, int count, [[maybe_unused]] CudaStream stream) {
#ifdef MCHMC_WITH_CUDA
  if (stream != nullptr) {
    ASSERT_EQ(cudaMemcpyAsync(to, from, count * sizeof(double), cudaMemcpyDefault, stream),
              cudaSuccess);
    ASSERT_EQ(cudaStreamSynchronize(stream), cudaSuccess);
    return;
  }
#endif
  std::copy_n(from, count, to);
}

/// The same as the model of the kit below.
BatchedDensity<double> log_normal_pair(Memory memory) {
  BatchedDensity<double> density = {.dimension = 2,
                                    .memory = memory,
                                    .evaluate = {},
                                    .variables = {{"log_size", {2}}},
                                    .derived = {{"size", {2}}}};
  density.evaluate = [](const Batch<double>& batch) {
    std::vector<double> x(2 * batch.chains);
    std::vector<double> log_densities(batch.chains);
    copy_numbers(x.data(), batch.positions, 2 * batch.chains, batch.stream);
    for (std::size_t i = 0; i < x.size(); ++i) {
      log_densities[i / 2] -= x[i] * x[i] / 2;
      x[i] = -x[i];
    }
    copy_numbers(batch.gradients, x.data(), 2 * batch.chains, batch.stream);
    copy_numbers(batch.log_densities, log_densities.data(), batch.chains, batch.stream);
  };
  density.derive = [](const DerivedBatch<double>& batch) {
    std::vector<double> values(batch.count * batch.chains);
    copy_numbers(values.data(), batch.positions, batch.dimension * batch.chains, batch.stream);
    for (double& value : values) {
      value = std::exp(value);
    }
    copy_numbers(batch.values, values.data(), batch.count * batch.chains, batch.stream);
  };
  return density;
}

void log_normal_pair_of_kit(Model& m) {
  const Value log_size = m.vector("log_size", 2);
  m += normal_lpdf(log_size, 0, 1);
  m.report("size", exp(log_size));
}

class DerivedValues : public OnEachBackend {};
MCHMC_ON_EACH_BACKEND(DerivedValues);

TEST_P(DerivedValues, GiveTheFiguresAndDrawsOfTheSameModelOfTheKit) {
  const Memory memory = GetParam() == detail::BackendKind::kCpu ? Memory::kHost : Memory::kDevice;
  for (const char* sampler : {"mams", "mclmc"}) {
    SCOPED_TRACE(sampler);
    // The steps are so long that mams rejects many moves, and mclmc has uneven weights.
    Job job = {.sampler = sampler,
               .chains = 33,
               .steps = 21,
               .warmup = 0,
               .step_size = 1.6,
               .decoherence_length = 4,
               .precision = "double",
               .draws = 7};
    const Summary batched = sample(job, log_normal_pair(memory));
    job.backend = batched.job.backend;
    const Summary expected = sample(job, log_normal_pair_of_kit);

    EXPECT_EQ(batched.variables, expected.variables);
    EXPECT_THAT(batched.draws, ::testing::Pointwise(::testing::DoubleNear(1e-6), expected.draws));
    for (std::size_t i = 0; i < expected.parameters.size(); ++i) {
      for (const auto figure :
           {&Parameter::mean, &Parameter::sd, &Parameter::mcse_sd, &Parameter::q50}) {
        EXPECT_NEAR(batched.parameters[i].*figure, expected.parameters[i].*figure, 1e-6);
      }
    }
  }
}

TEST(BatchedDensity, HasTheMapsOfAnyCompiledModel) {
  const CompiledModel model = compile_model({}, log_normal_pair(Memory::kHost));
  const DataArrays values = model.constrain({0, 1});
  EXPECT_THAT(values.at("size").values, ElementsAre(1, std::exp(1)));
  EXPECT_THAT(model.unconstrain(values), ElementsAre(0, 1));
  EXPECT_THAT(model.evaluate({0, 1}).log_densities, ElementsAre(-0.5));
}

TEST(BatchedDensity, WhoseMembersDoNotFitIsRefused) {
  const auto expect_refusal = [](auto change, const std::string& cause) {
    BatchedDensity<double> density = log_normal_pair(Memory::kHost);
    change(density);
    EXPECT_THAT([&] { validate({}, density); }, ThrowsMessage<InputError>(HasSubstr(cause)));
  };
  expect_refusal([](auto& density) { density.variables = {{"a"}}; },
                 "has 1 entries in all, but its dimension is 2");
  expect_refusal([](auto& density) { density.derived = {{"log_size"}}; }, "a name of its own");
  expect_refusal([](auto& density) { density.derived = {{"size", {-1}}}; }, "impossible");
  expect_refusal([](auto& density) { density.derive = nullptr; }, "both or neither");
  expect_refusal([](auto& density) { density.cost = NAN; }, "cost must be finite");
}

TEST(BatchedDensity, ThatLeavesADerivedValueUnsetIsRefused) {
  BatchedDensity<double> density = log_normal_pair(Memory::kHost);
  density.derive = [](const DerivedBatch<double>& batch) {
    std::fill_n(batch.values, batch.chains, 1);
  };
  EXPECT_THAT([&] { sample({}, density); },
              ThrowsMessage<InputError>(HasSubstr("left value 0 of chain 255 unset")));
}

}  // namespace
}  // namespace mchmc::testing
