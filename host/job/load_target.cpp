#include "mchmc/host/job/load_target.hpp"

#include <fmt/format.h>

#include "mchmc/host/catalogue/catalogue.hpp"
#include "mchmc/host/files/in_file.hpp"
#include "mchmc/host/files/json.hpp"
#include "mchmc/host/files/table.hpp"
#include "mchmc/host/files/text.hpp"
#include "mchmc/host/models/model_file.hpp"
#include "mchmc/targets/kit/trace/record.hpp"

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
  const bool is_json = extension_of(*job.data) == ".json";
  return is_json ? read_named_arrays(*job.data) : read_named_columns(*job.data);
}

Target load_model(const Job& job, const std::function<void(Model&)>& given,
                  const Control& control) {
  refuse_sizes(job);
  const std::optional<NamedArrays> data = read_model_data(job);
  if (given) {
    return {define_model(given, data), interpreted_density()};
  }
  const std::string label = job.data ? *job.target + " with " + job.data->string() : *job.target;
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
  const TargetOptions options = options_for(entry.info, job);
  const auto define = [&] { return entry.define(options); };
  return {job.data ? in_file(*job.data, define) : define(), entry.density};
}

}  // namespace mchmc::detail
