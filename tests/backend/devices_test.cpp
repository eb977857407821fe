// One thread that uses two GPUs.

#include <gtest/gtest.h>

#include "mchmc/chains.hpp"
#include "mchmc/host/backend/backend.hpp"

namespace mchmc::testing {
namespace {

TEST(TwoDevices, EachEnsembleStaysOnItsOwn) {
  if (detail::cuda_device_count() < 2) {
    GTEST_SKIP() << "there are no two GPUs";
  }
  Job job = {
      .target = "banana", .chains = 32, .step_size = 0.1, .decoherence_length = 1, .device = 1};
  Chains second(job);
  job.device = 0;
  Chains first(job);
  second.advance(2);
  EXPECT_EQ(detail::cuda_current_device(), 1);
  first.advance(2);
  EXPECT_EQ(detail::cuda_current_device(), 0);
}

}  // namespace
}  // namespace mchmc::testing
