#include "host/models/model_file.hpp"

#include "host/files/text.hpp"
#include "host/models/cache.hpp"
#include "host/models/compiler.hpp"
#include "host/models/tracer.hpp"

namespace mchmc::detail {
namespace {

namespace fs = std::filesystem;

/// Returns an object that lasts as long as the workshop. Where no compiler works, as on many
/// compute nodes, that is what another one made of the same sources.
fs::path build_object(const fs::path& model, const ModelCache& cache,
                      std::optional<Workshop>& workshop, Patience& patience) {
  try {
    const fs::path& folder = workshop.emplace(cache.places_to_compile()).path();
    const auto began = fs::last_write_time(folder);
    fs::path object = folder / "model.so";
    const std::vector<fs::path> sources = compile_model(model, object, patience);
    cache.publish(object, sources, began);
    return object;
  } catch (const Cancelled&) {
    throw;
  } catch (const std::runtime_error&) {
    if (const std::optional<fs::path> kept = cache.find_from_any_compiler()) {
      return *kept;
    }
    throw;
  }
}

}  // namespace

bool is_model_file(const fs::path& path) {
  const std::string extension = extension_of(path);
  return extension == ".hpp" || extension == ".h" || extension == ".cpp";
}

TargetDefinition define_model_file(const Job& job, const std::string& label,
                                   const std::optional<NamedArrays>& data, const Control& control) {
  const fs::path path = job.target.value_or("");
  read_bytes(path);  // for its errors
  const fs::path model = fs::absolute(path).lexically_normal();
  const ModelCache cache(model);
  Patience patience(job.max_seconds, control);
  const auto build_and_trace = [&] {
    std::optional<Workshop> workshop;
    return trace_object(build_object(model, cache, workshop, patience), label, data, patience);
  };
  const std::optional<fs::path> kept = cache.find();
  if (!kept) {
    return build_and_trace();
  }
  try {
    return trace_object(*kept, label, data, patience);
  } catch (const LoadError&) {
    return build_and_trace();
  }
}

}  // namespace mchmc::detail
