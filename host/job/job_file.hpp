#pragma once

// A job as JSON.

#include <nlohmann/json_fwd.hpp>

#include "mchmc/job.hpp"

namespace mchmc::detail {

/// Paths in the file are relative to it. Throws InputError, with the file and the key.
Job read_job_file(const std::filesystem::path& path);

/// The members that are set, without the output options, and with absolute paths.
nlohmann::ordered_json to_job_file(const Job& job);

}  // namespace mchmc::detail
