#include "host/models/model_file.hpp"

#include "host/files/open_file.hpp"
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
                      std::optional<Workshop>& workshop, Deadline& deadline) {
  try {
    const fs::path& folder = workshop.emplace(cache.places_to_compile()).path();
    const auto began = fs::last_write_time(folder);
    fs::path object = folder / "model.so";
    const std::vector<fs::path> sources = compile_object(model, object, deadline);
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

TargetDefinition ModelFile::define(const std::string& label, const std::optional<NamedArrays>& data,
                                   Deadline& deadline) {
  if (object_.empty()) {
    return compile_and_define(label, data, deadline);
  }
  const Workshop workshop(folders_);
  const fs::path object = workshop.path() / "model.so";
  OpenFile(object).write_at(0, object_);
  return trace_object(object, label, data, deadline);
}

TargetDefinition ModelFile::compile_and_define(const std::string& label,
                                               const std::optional<NamedArrays>& data,
                                               Deadline& deadline) {
  read_bytes(path_);  // for its errors
  const fs::path model = fs::absolute(path_).lexically_normal();
  const ModelCache cache(model);
  folders_ = cache.places_to_compile();
  const auto trace_and_keep = [&](const fs::path& object) {
    TargetDefinition definition = trace_object(object, label, data, deadline);
    object_ = read_whole(object);
    return definition;
  };
  const auto build_and_trace = [&] {
    std::optional<Workshop> workshop;
    return trace_and_keep(build_object(model, cache, workshop, deadline));
  };

  const std::optional<fs::path> kept = cache.find();
  if (!kept) {
    return build_and_trace();
  }
  try {
    return trace_and_keep(*kept);
  } catch (const LoadError&) {
    return build_and_trace();
  }
}

}  // namespace mchmc::detail
