#include "host/models/model_file.hpp"

#include "host/files/open_file.hpp"
#include "host/files/text.hpp"
#include "host/models/cache.hpp"
#include "host/models/compiler.hpp"
#include "host/models/stan_file.hpp"
#include "host/models/tracer.hpp"

namespace mchmc::detail {

namespace fs = std::filesystem;

bool is_model_file(const fs::path& path) {
  const std::string extension = extension_of(path);
  return extension == ".hpp" || extension == ".h" || extension == ".cpp" || is_stan_file(path);
}

TargetDefinition ModelFile::define(const std::string& label, const std::optional<NamedArrays>& data,
                                   Deadline& deadline) {
  if (object_.empty()) {
    TargetDefinition definition;
    obtain(
        [&](const fs::path& object) { definition = trace_object(object, label, data, deadline); },
        deadline);
    return definition;
  }
  const Workshop workshop(folders_);
  const fs::path object = workshop.path() / "model.so";
  OpenFile(object).write_at(0, object_);
  return trace_object(object, label, data, deadline);
}

void ModelFile::compile(Deadline& deadline) {
  obtain([](const fs::path& /*object*/) {}, deadline);
}

void ModelFile::obtain(const std::function<void(const fs::path&)>& use, Deadline& deadline) {
  read_bytes(path_);  // for its errors
  const fs::path model = fs::absolute(path_).lexically_normal();
  const ModelCache cache(model.string(), compiler_command());
  folders_ = cache.places_to_compile();
  const auto use_and_keep = [&](const fs::path& object) {
    use(object);
    object_ = read_whole(object);
  };
  const auto build_and_use = [&] {
    std::optional<Workshop> workshop;
    const auto build = [&](const fs::path& object) {
      return compile_object(model, object, deadline);
    };
    use_and_keep(cache.build(workshop, build));
  };

  const std::optional<fs::path> kept = cache.find();
  if (!kept) {
    return build_and_use();
  }
  try {
    use_and_keep(*kept);
  } catch (const LoadError&) {
    build_and_use();
  }
}

}  // namespace mchmc::detail
