#pragma once

// The limits that Linux's control groups, of version 1 or 2, put on this process. Those of a
// group's ancestors bind it too. `root` is the folder that holds proc/ and sys/.

#include <filesystem>

namespace mchmc::detail {

/// Infinite where there is no limit.
double control_group_bytes(const std::filesystem::path& root = "/");

/// The CPU quota, as a number of cores. Infinite where there is none.
double control_group_cores(const std::filesystem::path& root = "/");

}  // namespace mchmc::detail
