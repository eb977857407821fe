#include "host/job/load_model.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include <mchmc/errors.hpp>
#include "host/backend/memory.hpp"
#include "host/catalogue/catalogue.hpp"
#include "host/files/data_files.hpp"
#include "host/files/text.hpp"
#include "host/job/options.hpp"
#include "host/job/selection.hpp"
#include "host/models/batched_target.hpp"
#include "host/models/kernel_library.hpp"
#include "host/models/model_file.hpp"
#include "host/models/stan_file.hpp"
#include "targets/kit/record.hpp"

namespace mchmc::detail {
namespace {

using ModelFunction = std::function<void(Model&)>;

bool is_given(const LogDensity& density) {
  const auto* function = std::get_if<ModelFunction>(&density);
  return function != nullptr ? static_cast<bool>(*function) : density.index() != 0;
}

CompiledDensity density_of_program(const TargetDefinition& definition) {
  CompiledDensity density = interpreted_density();
  density.kernels = kernel_maker(definition.kernels.text);
  if (definition.has_ode()) {
    density.cuda.value().key = kInterpretedWithOdesKey;
  }
  return density;
}

/// Turns the definition's centred form, if it has one, into a target of its own.
Target with_centred_target(Target target) {
  if (std::optional<CentredForm> form = std::exchange(target.definition.centred_form, {})) {
    Target centred = target;
    centred.definition.adopt(std::move(form->density));
    centred.density = density_of_program(centred.definition);
    centred.centring = std::make_shared<const Centring>(std::move(form->centring));
    target.centred = std::make_shared<const Target>(std::move(centred));
  }
  return target;
}

BuiltinSizes sizes_for(const TargetInfo& info, const Job& job) {
  if (has_data(job) && info.data == DataKind::kNone) {
    throw InputError(fmt::format("{} takes no {}", info.name, data_member(job)));
  }
  if (!has_data(job) && info.data == DataKind::kTable) {
    throw InputError(fmt::format("{} needs a table: give it with Job::data", info.name));
  }
  BuiltinSizes sizes;
  if (info.default_dimension > 0 && !has_data(job)) {
    sizes.dimension = static_cast<int>(job.dim.value_or(info.default_dimension));
  } else if (job.dim) {
    throw InputError(fmt::format("Job::dim does not apply: the size of {} is {}", info.name,
                                 has_data(job) ? "set by its data" : "fixed"));
  }
  if (info.default_kappa > 0) {
    sizes.kappa = job.kappa.value_or(info.default_kappa);
  } else if (job.kappa) {
    throw InputError(fmt::format("{} takes no Job::kappa", info.name));
  }
  return sizes;
}

Target builtin_target(const CatalogueEntry& entry, const Job& job) {
  const BuiltinSizes sizes = sizes_for(entry.info, job);
  TargetOptions options;
  options.dimension = sizes.dimension.value_or(0);
  options.kappa = sizes.kappa.value_or(0);
  if (entry.info.data == DataKind::kTable) {
    options.table = read_data_table(data_files(job), job.data_arrays);
  } else if (has_data(job)) {
    options.arrays = read_data_arrays(data_files(job), OtherFiles::kJson, job.data_arrays);
  }
  try {
    Target target = {entry.define(options), entry.density, entry.unconstrain, sizes};
    target.definition.remarks.add(options.table.remarks);
    target.definition.has_data = has_data(job);
    return with_centred_target(std::move(target));
  } catch (const InputError& error) {
    if (!has_data(job)) {
      throw;
    }
    throw InputError(with_clues(fmt::format("{}: {}", data_label(job), error.what()),
                                options.table.remarks.doubts));
  }
}

std::optional<NamedArrays> read_model_data(const Job& job) {
  if (!has_data(job)) {
    return std::nullopt;
  }
  return read_data_arrays(data_files(job), OtherFiles::kTables, job.data_arrays);
}

TargetMaker maker_of_function(const ModelFunction& function) {
  return [function](const Job& job, const Control& /*control*/) {
    const std::optional<NamedArrays> data = read_model_data(job);
    return kit_target(define_model(function, data, host_memory_bytes()));
  };
}

TargetMaker maker_of_file(const std::string& name, const std::shared_ptr<ModelFile>& file) {
  return [name, file](const Job& job, const Control& control) {
    const std::optional<NamedArrays> data = read_model_data(job);
    Deadline deadline(job.max_seconds, control);
    return kit_target(
        file->define(data ? name + " with " + data_label(job) : name, data, deadline));
  };
}

/// A table cannot say how many rows it has, as a JSON file does. Arrays in memory may be its
/// columns.
bool has_table(const Job& job) {
  return !job.data_arrays.empty() ||
         std::ranges::any_of(data_files(job), [](const std::filesystem::path& file) {
           return extension_of(file) != ".json";
         });
}

TargetMaker maker_of_stan_file(const std::string& name) {
  return [name, program = read_stan_file(name)](const Job& job, const Control& control) {
    constexpr double kLeastSecondsOnData = 10;
    const std::optional<NamedArrays> data = read_model_data(job);
    Deadline deadline(job.max_seconds, control);
    deadline.begin("running " + name + " on its data", kLeastSecondsOnData);
    const std::vector<std::string> watched = split_names(job.watch.value_or(""));
    const auto is_watched = [&](const std::string& variable) {
      return std::ranges::any_of(watched, [&](const std::string& entry) {
        return entry.substr(0, entry.find('[')) == variable;
      });
    };
    const auto heed = [&] {
      deadline.heed_caller();
      deadline.heed_clock();
    };
    return kit_target(stan::define_stan_model(program, data,
                                              {.infers_sizes = has_table(job),
                                               .seed = job.seed.value_or(0),
                                               .is_reported = is_watched,
                                               .free_bytes = host_memory_bytes(),
                                               .heed = heed}));
  };
}

TargetMaker maker_of_builtin(const std::string& name) {
  TargetMaker maker = [&entry = find_builtin(name)](const Job& job, const Control& /*control*/) {
    return builtin_target(entry, job);
  };
  maker.is_builtin = true;
  return maker;
}

/// A run compiles a model file under its own limit of time, and only once its data has been read.
enum class Compile { kAtOnce, kWithItsData };

TargetMaker maker_named(const std::string& name, Compile when, const Control& control) {
  if (!is_model_file(name)) {
    return maker_of_builtin(name);
  }
  if (is_stan_file(name)) {
    return maker_of_stan_file(name);
  }
  const auto file = std::make_shared<ModelFile>(name);
  if (when == Compile::kAtOnce) {
    Deadline deadline(std::nullopt, control);
    file->compile(deadline);
  }
  return maker_of_file(name, file);
}

CompiledModel bound_to_data(const TargetMaker& make_target, const Job& job,
                            const Control& control) {
  if (!make_target) {
    throw InputError(
        fmt::format("a batched density takes no data, and the job has {}", data_member(job)));
  }
  return ModelAccess::make({make_target(job, control), make_target});
}

/// For a density that is ready, and may have data of its own.
CompiledModel with_any_data_of(const Job& job, const CompiledModel& model, const Control& control) {
  return has_data(job) ? bound_to_data(ModelAccess::inside(model).target_for, job, control) : model;
}

/// A built-in target that is compiled already may be given its own sizes again.
void require_no_other_sizes(const Job& job, const LogDensity& density) {
  const auto* source = std::get_if<ModelSource>(&density);
  if (source != nullptr && ModelAccess::inside(*source).is_builtin) {
    return;
  }
  const auto* compiled = std::get_if<CompiledModel>(&density);
  const BuiltinSizes own = compiled != nullptr ? target_in(*compiled).sizes : BuiltinSizes();
  const bool has_other_dimension = job.dim && job.dim != own.dimension;
  if (has_other_dimension || (job.kappa && job.kappa != own.kappa)) {
    throw InputError(fmt::format(
        "{} applies only to built-in targets{}", has_other_dimension ? "Job::dim" : "Job::kappa",
        compiled != nullptr ? ", and cannot change once they are compiled" : ""));
  }
}

}  // namespace

Target kit_target(TargetDefinition definition) {
  CompiledDensity density = density_of_program(definition);
  return with_centred_target({std::move(definition), std::move(density), unconstrain_model});
}

ModelSource load_source(const std::string& name, const Control& control) {
  return ModelAccess::make(maker_named(name, Compile::kAtOnce, control));
}

CompiledModel load_model(const Job& job, const LogDensity& density, const Control& control) {
  if (!job.data && !job.more_data.empty()) {
    throw InputError("the job has more_data but no data, which is for the first file");
  }
  if (!is_given(density) && !job.target) {
    throw InputError("the job has no target");
  }
  if (is_given(density) || is_model_file(*job.target)) {
    require_no_other_sizes(job, density);
  }
  if (!is_given(density)) {
    return bound_to_data(maker_named(*job.target, Compile::kWithItsData, control), job, control);
  }
  if (const auto* source = std::get_if<ModelSource>(&density)) {
    return bound_to_data(ModelAccess::inside(*source), job, control);
  }
  if (const auto* function = std::get_if<ModelFunction>(&density)) {
    return bound_to_data(maker_of_function(*function), job, control);
  }
  if (const auto* batched = std::get_if<BatchedDensity<float>>(&density)) {
    return with_any_data_of(job, ModelAccess::make({batched_target(*batched)}), control);
  }
  if (const auto* batched = std::get_if<BatchedDensity<double>>(&density)) {
    return with_any_data_of(job, ModelAccess::make({batched_target(*batched)}), control);
  }
  return with_any_data_of(job, std::get<CompiledModel>(density), control);
}

}  // namespace mchmc::detail
