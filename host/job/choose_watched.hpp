#pragma once

// Which values get all the figures, and decide when a run stops.

#include <string>
#include <vector>

#include <mchmc/job.hpp>
#include "targets/definition.hpp"

namespace mchmc::detail {

/// Rising places. Neither list is shortened to stand for all.
struct Watched {
  std::vector<int> reported;   // never empty, unless nothing is reported
  std::vector<int> generated;  // counted from the first generated value
};

/// Throws InputError for a name that is not there, or if only generated values are named.
Watched choose_watched(const Job& job, const TargetDefinition& target);

/// What a user should know of that choice. They name options as members of Job.
std::vector<std::string> notes_on_watched(const Job& job, const TargetDefinition& target,
                                          const Watched& watched);

}  // namespace mchmc::detail
