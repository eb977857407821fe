#pragma once

#include <filesystem>

#include "targets/stan/model.hpp"

namespace mchmc::detail {

bool is_stan_file(const std::filesystem::path& path);

/// An included file is looked for beside the one that includes it, and then beside the program.
std::shared_ptr<const stan::Program> read_stan_file(const std::filesystem::path& path);

}  // namespace mchmc::detail
