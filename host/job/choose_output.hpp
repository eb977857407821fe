#pragma once

#include <mchmc/job.hpp>
#include "host/job/settings.hpp"
#include "targets/entry_names.hpp"

namespace mchmc::detail {

/// Throws InputError for options of the output that do not go together. It needs no model, and so
/// can come before a slow compiler.
void check_output(const Job& job);

/// What a checked job writes and keeps, for a target that reports values of these names.
OutputSettings choose_output(const Job& job, const EntryNames& names, int chains,
                             std::vector<std::string>& notes);

}  // namespace mchmc::detail
