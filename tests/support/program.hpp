#pragma once

// Running the command line as a user would.

#include <nlohmann/json.hpp>
#include <string>

#include "tests/support/scratch.hpp"

namespace mchmc::testing {

struct Exit {
  int status;
  std::string out;
  std::string err;

  nlohmann::json json() const { return nlohmann::json::parse(out); }
};

/// Runs a shell command in the folder. `mchmc` is on the path, models are cached in the folder, and
/// the emulator is not loaded.
Exit shell(const ScratchFolder& folder, const std::string& command);

std::string contents_of(const std::filesystem::path& path);

}  // namespace mchmc::testing
