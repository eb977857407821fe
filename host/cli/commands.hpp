#pragma once

#include "arguments.hpp"

namespace mchmc::cli {

enum ExitStatus { kDone = 0, kRunFailed = 1, kBadInput = 2, kWarned = 3 };

/// Results go to stdout, and progress and warnings to stderr. Errors are thrown.
ExitStatus execute(const Arguments& arguments);

}  // namespace mchmc::cli
