#pragma once

// Whether a user may expect a GPU here, and so should hear why none is used.

#include <filesystem>

namespace mchmc::detail {

/// By a driver, a device file, or what a scheduler has given the job. `root` holds dev/ and proc/.
bool seems_to_have_gpu(const std::filesystem::path& root = "/");

}  // namespace mchmc::detail
