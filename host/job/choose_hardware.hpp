#pragma once

#include <mchmc/job.hpp>
#include "host/ensemble/ensemble.hpp"

namespace mchmc::detail {

/// Sets where the chains run and how many they are. Fills in the job's defaults for that, and
/// throws InputError for options that do not go together. Returns notes for the user.
std::vector<std::string> choose_hardware(Job& job, const Target& target, EnsembleOptions& options);

/// The note of a run that would have been on a GPU but for this.
std::string fallback_note(const std::string& obstacle);

}  // namespace mchmc::detail
