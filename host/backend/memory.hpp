#pragma once

#include <string_view>

namespace mchmc::detail {

/// The bytes of main memory that this process may use: the machine's, or its control group's limit.
double host_memory_bytes();

/// Throws InputError if `what` needs more bytes than there are. `remedy` says what to change.
void require_memory(std::string_view what, double needed, double available,
                    std::string_view remedy);

}  // namespace mchmc::detail
