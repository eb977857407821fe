#include "mchmc/host/backend/memory.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>
#include <fstream>

#include "mchmc/errors.hpp"

namespace mchmc::detail {

double host_memory_bytes() {
  const double physical =
      static_cast<double>(sysconf(_SC_PHYS_PAGES)) * static_cast<double>(sysconf(_SC_PAGESIZE));
  double limit = 0;
  const bool limited = static_cast<bool>(std::ifstream("/sys/fs/cgroup/memory.max") >> limit);
  return limited ? std::min(physical, limit) : physical;
}

void require_memory(std::string_view what, double needed, double available,
                    std::string_view remedy) {
  if (needed > available) {
    throw InputError(fmt::format("{} would take {:.1f} GB of memory, and there are {:.1f} GB: {}",
                                 what, needed / 1e9, available / 1e9, remedy));
  }
}

}  // namespace mchmc::detail
