#pragma once

// A job as JSON.

#include <nlohmann/json_fwd.hpp>

#include <mchmc/job.hpp>

namespace mchmc::detail {

/// Paths in the file are relative to it. Throws InputError, with the file and the key.
Job read_job_file(const std::filesystem::path& path);

/// The same for an object that has been parsed. It need not name a target.
Job job_of_object(const nlohmann::ordered_json& object, const std::filesystem::path& folder);

enum class OutputOptions { kLeftOut, kIncluded };

/// The members that are set, with absolute paths.
nlohmann::ordered_json to_job_file(const Job& job, OutputOptions output = OutputOptions::kLeftOut);

}  // namespace mchmc::detail
