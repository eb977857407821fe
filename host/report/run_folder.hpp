#pragma once

// The files of --out.

#include "mchmc/host/run/run.hpp"

namespace mchmc::detail {

/// Before a run: throws InputError if the folder cannot be written, or holds a run and `force` is
/// off. An old run stays whole until the new one is written.
void claim_run_folder(const std::filesystem::path& folder, bool force);

/// Returns why there is no picture, if so.
std::optional<std::string> write_run_folder(const std::filesystem::path& folder,
                                            const Outcome& outcome);

}  // namespace mchmc::detail
