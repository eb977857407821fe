#pragma once

// A run in a checkpoint: its job, what identifies its target, and its state.

#include <memory>

#include "host/run/identity.hpp"
#include "host/run/run.hpp"

namespace mchmc::detail {

/// Its bytes. Throws InputError if they cannot be read, or would not fit the memory.
std::string read_checkpoint(const std::filesystem::path& path);

/// Throws InputError if the processes were given different jobs.
void require_same_run_in_all_processes(const Plan& plan);

/// Every process of the run calls it. The first writes the file.
void save_run(const std::filesystem::path& path, Run& run, const Identity& identity);

/// `changes` may move the run's files or its hardware, and must give its folder. Throws InputError
/// if the checkpoint is damaged or too new, or the data or the model has changed.
std::unique_ptr<Run> load_run(const std::filesystem::path& path, const Job& changes,
                              const LogDensity& density, const Control& control);

}  // namespace mchmc::detail
