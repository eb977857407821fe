#include "mchmc/host/job/read_starts.hpp"

#include <fmt/format.h>

#include "mchmc/errors.hpp"
#include "mchmc/host/files/npy.hpp"
#include "mchmc/host/files/table.hpp"
#include "mchmc/host/files/text.hpp"
#include "mchmc/host/job/options.hpp"

namespace mchmc::detail {

std::optional<NumberTable> read_starts(Job& job, TargetDefinition& target) {
  if (!job.init) {
    return std::nullopt;
  }
  NumberTable starts =
      extension_of(*job.init) == ".npy" ? read_npy_table(*job.init) : read_number_table(*job.init);
  if (starts.columns != target.dimension) {
    throw InputError(fmt::format("--init has {} columns, but the target has {} coordinates",
                                 starts.columns, target.dimension));
  }
  if (starts.rows > 1 && fill(job.chains, starts.rows) != starts.rows) {
    throw InputError(fmt::format("--init has {} rows for {} chains; give a row a chain, or one row",
                                 starts.rows, *job.chains));
  }
  return starts;
}

}  // namespace mchmc::detail
