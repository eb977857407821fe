#pragma once

#include "host/cli/arguments.hpp"

namespace mchmc::cli {

enum ExitStatus { kDone = 0, kRunFailed = 1, kBadInput = 2, kWarned = 3, kStopped = 4 };

/// Results go to stdout, and progress and warnings to stderr. Errors are thrown. Of several
/// processes, only the first prints.
ExitStatus execute(const Arguments& arguments, ProcessGroup* processes);

}  // namespace mchmc::cli
