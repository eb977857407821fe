#include "mchmc/host/job/load_target.hpp"

#include <fmt/core.h>

#include "mchmc/host/catalogue/catalogue.hpp"
#include "mchmc/host/files/in_file.hpp"
#include "mchmc/host/files/json.hpp"
#include "mchmc/host/files/table.hpp"

namespace mchmc::detail {
namespace {

TargetOptions options_for(const TargetInfo& info, Job& job) {
  if (job.data && info.data == DataKind::kNone) {
    throw InputError(fmt::format("{} takes no --data", info.name));
  }
  if (!job.data && info.data == DataKind::kTable) {
    throw InputError(fmt::format("{} needs a table: give it with --data FILE", info.name));
  }
  TargetOptions options;
  if (info.default_dimension > 0 && !job.data) {
    job.dim = job.dim.value_or(info.default_dimension);
    options.dimension = static_cast<int>(*job.dim);
  } else if (job.dim) {
    throw InputError(fmt::format("--dim does not apply: the size of {} is {}", info.name,
                                 job.data ? "set by its data" : "fixed"));
  }
  if (info.default_kappa > 0) {
    job.kappa = options.kappa = job.kappa.value_or(info.default_kappa);
  } else if (job.kappa) {
    throw InputError(fmt::format("{} takes no --kappa", info.name));
  }

  if (info.data == DataKind::kTable) {
    options.table = read_number_table(*job.data);
  } else if (job.data) {
    options.arrays = read_named_arrays(*job.data);
  }
  return options;
}

}  // namespace

Target load_target(Job& job) {
  if (!job.target) {
    throw InputError("the job has no target");
  }
  const CatalogueEntry& entry = find_builtin(*job.target);
  const TargetOptions options = options_for(entry.info, job);
  const auto define = [&] { return entry.define(options); };
  return {job.data ? in_file(*job.data, define) : define(), entry.density};
}

}  // namespace mchmc::detail
