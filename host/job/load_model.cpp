#include "host/job/load_target.hpp"

#include <fmt/format.h>

#include <mchmc/errors.hpp>
#include "host/catalogue/catalogue.hpp"
#include "host/files/data_files.hpp"
#include "host/job/options.hpp"
#include "host/models/model_file.hpp"
#include "targets/kit/trace/record.hpp"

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
    options.table = read_data_table(data_files(job));
  } else if (job.data) {
    options.arrays = read_data_arrays(data_files(job), OtherFiles::kJson);
  }
  return options;
}

TargetDefinition define_builtin(const CatalogueEntry& entry, Job& job) {
  const TargetOptions options = options_for(entry.info, job);
  try {
    TargetDefinition target = entry.define(options);
    target.remarks.add(options.table.remarks);
    return target;
  } catch (const InputError& error) {
    if (!job.data) {
      throw;
    }
    throw InputError(with_clues(fmt::format("{}: {}", data_label(job), error.what()),
                                options.table.remarks.doubts));
  }
}

void refuse_sizes(const Job& job) {
  if (job.dim || job.kappa) {
    throw InputError(
        fmt::format("{} applies only to built-in targets", job.dim ? "--dim" : "--kappa"));
  }
}

std::optional<NamedArrays> read_model_data(const Job& job) {
  if (!job.data) {
    return std::nullopt;
  }
  return read_data_arrays(data_files(job), OtherFiles::kTables);
}

Target load_model(const Job& job, const std::function<void(Model&)>& given,
                  const Control& control) {
  refuse_sizes(job);
  const std::optional<NamedArrays> data = read_model_data(job);
  if (given) {
    return {define_model(given, data), interpreted_density()};
  }
  const std::string label = job.data ? *job.target + " with " + data_label(job) : *job.target;
  return {define_model_file(job, label, data, control), interpreted_density()};
}

template <class T>
Target load_batched(Job& job, const BatchedDensity<T>& density) {
  refuse_sizes(job);
  if (density.dimension < 1 || !density.evaluate || job.data) {
    throw InputError(
        "a batched density needs a dimension from 1 and a function, and takes no data");
  }
  const auto decide = [](std::optional<std::string>& option, const char* value) {
    if (option && option != "auto" && option != value) {
      throw InputError(fmt::format("this batched density needs '{}', not '{}'", value, *option));
    }
    option = value;
  };
  decide(job.backend, density.memory == Memory::kDevice ? "cuda" : "cpu");
  decide(job.precision, kIsFloat<T> ? "float" : "double");

  Target target = {{}, supplied_density()};
  target.definition.dimension = density.dimension;
  target.definition.has_own_gradient = true;
  target.definition.workspace = Supplied::kWorkRowCount;
  target.definition.add_vector("x", density.dimension);
  target.density.batched = [density](int chains, const void* positions, void* log_densities,
                                     void* gradients, CudaStream stream) {
    density.evaluate({chains, density.dimension, static_cast<const T*>(positions),
                      static_cast<T*>(log_densities), static_cast<T*>(gradients), stream});
  };
  return target;
}

}  // namespace

Target load_target(Job& job, const LogDensity& density, const Control& control) {
  if (!job.data && !job.more_data.empty()) {
    throw InputError("the job has more_data but no data, which is for the first file");
  }
  if (const auto* batched = std::get_if<BatchedDensity<float>>(&density)) {
    return load_batched(job, *batched);
  }
  if (const auto* batched = std::get_if<BatchedDensity<double>>(&density)) {
    return load_batched(job, *batched);
  }
  if (const auto* model = std::get_if<std::function<void(Model&)>>(&density);
      model != nullptr && *model) {
    return load_model(job, *model, control);
  }
  if (!job.target) {
    throw InputError("the job has no target");
  }
  if (is_model_file(*job.target)) {
    return load_model(job, nullptr, control);
  }
  const CatalogueEntry& entry = find_builtin(*job.target);
  return {define_builtin(entry, job), entry.density};
}

}  // namespace mchmc::detail
