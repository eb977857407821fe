#include <gmock/gmock.h>

#include "tests/support/program.hpp"

namespace mchmc::testing {
namespace {

TEST(BrokenNvcc, StopsTheBuildWithItsErrorAndAWayOn) {
  const ScratchFolder folder;
  const std::filesystem::path nvcc = folder.write("nvcc", R"(#!/bin/sh
[ "$1" != --version ] || { echo "release 12.0, V12.0.76"; exit 0; }
echo "host_config.h:132:2: error: unsupported GNU version" >&2
exit 1
)");
  std::filesystem::permissions(nvcc, std::filesystem::perms::owner_all);
  const Exit exit = shell(folder, "CUDACXX=$PWD/nvcc cmake -B build -S '" MCHMC_SOURCE_DIR "'");
  EXPECT_NE(exit.status, 0);
  EXPECT_THAT(exit.err, ::testing::AllOf(::testing::HasSubstr("unsupported GNU version"),
                                         ::testing::HasSubstr("-DMCHMC_CUDA=OFF")));
}

}  // namespace
}  // namespace mchmc::testing
