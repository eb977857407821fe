#pragma once

#include <string>
#include <string_view>

namespace mchmc::detail {

/// A message with its members of Job turned into flags: `Job::step_size` becomes `--step-size`, and
/// `Job::precision = "double"` becomes `--precision double`. Other text stays as it is.
std::string members_as_flags(std::string_view message);

}  // namespace mchmc::detail
