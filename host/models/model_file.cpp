#include "mchmc/host/models/model_file.hpp"

#include <dlfcn.h>
#include <fmt/format.h>
#include <fmt/ranges.h>
#include <unistd.h>

#include <cstdlib>
#include <fstream>
#include <sstream>

#include "mchmc/errors.hpp"
#include "mchmc/host/files/bytes.hpp"
#include "mchmc/host/files/in_file.hpp"
#include "mchmc/host/files/output.hpp"
#include "mchmc/host/files/text.hpp"
#include "mchmc/host/models/compiler.hpp"
#include "mchmc/targets/kit/trace/record.hpp"
#include "mchmc/version.hpp"

namespace mchmc::detail {
namespace {

namespace fs = std::filesystem;

std::string environment(const char* name) {
  const char* value = std::getenv(name);
  return value == nullptr ? "" : value;
}

/// Nothing where there is none to be had: a model is then compiled each time.
std::optional<fs::path> cache_folder() {
  fs::path folder = environment("MCHMC_CACHE_DIR");
  if (folder.empty() && !environment("XDG_CACHE_HOME").empty()) {
    folder = fs::path(environment("XDG_CACHE_HOME")) / "mchmc";
  } else if (folder.empty() && !environment("HOME").empty()) {
    folder = fs::path(environment("HOME")) / ".cache/mchmc";
  }
  std::error_code error;
  fs::create_directories(folder, error);
  return !error && access(folder.c_str(), W_OK) == 0 ? std::optional(fs::absolute(folder))
                                                     : std::nullopt;
}

/// A private folder, which is removed at the end.
class Workshop {
 public:
  explicit Workshop(const fs::path& parent) {
    std::string name = (parent / "compiling-XXXXXX").string();
    if (mkdtemp(name.data()) == nullptr) {
      throw RunError("a model cannot be compiled, since no folder can be made in " +
                     parent.string());
    }
    path_ = name;
  }
  Workshop(const Workshop&) = delete;
  Workshop& operator=(const Workshop&) = delete;

  ~Workshop() {
    std::error_code ignored;
    fs::remove_all(path_, ignored);
  }

  const fs::path& path() const { return path_; }

 private:
  fs::path path_;
};

std::string digest(const std::string& text) {
  return fmt::format("{:016x}", checksum(text));
}

/// Changes when the compiler is upgraded, and does not start it.
std::string compiler_stamp(const fs::path& program) {
  std::istringstream folders(program.has_parent_path() ? "." : environment("PATH"));
  for (std::string folder; std::getline(folders, folder, ':');) {
    std::error_code error;
    const auto time = fs::last_write_time(folder / program, error);
    if (!error) {
      return fmt::format("{} {}", (folder / program).string(), time.time_since_epoch().count());
    }
  }
  return "";
}

/// A file that is gone counts as changed.
std::string object_name(const std::string& recipe, const std::vector<fs::path>& files) {
  std::string all = recipe;
  for (const fs::path& file : files) {
    std::ostringstream contents;
    contents << std::ifstream(file, std::ios::binary).rdbuf();
    all += fmt::format(" {} {}", fs::exists(file), digest(contents.str()));
  }
  return digest(all) + ".so";
}

std::vector<fs::path> files_listed_in(const fs::path& list) {
  std::vector<fs::path> files;
  std::ifstream stream(list);
  for (std::string line; std::getline(stream, line);) {
    files.emplace_back(line);
  }
  return files;
}

/// The object stays loaded: an exception that the model throws may outlive this call.
std::function<void(Model&)> open_object(const fs::path& object) {
  void* handle = fs::exists(object) ? dlopen(object.c_str(), RTLD_NOW | RTLD_LOCAL) : nullptr;
  return handle == nullptr ? nullptr
                           : reinterpret_cast<void (*)(Model&)>(dlsym(handle, "mchmc_model"));
}

}  // namespace

bool is_model_file(const fs::path& path) {
  const std::string extension = extension_of(path);
  return extension == ".hpp" || extension == ".h" || extension == ".cpp";
}

std::function<void(Model&)> load_model_file(const fs::path& path) {
  read_bytes(path);  // for its errors
  const fs::path model = fs::absolute(path).lexically_normal();
  const std::vector<std::string> command = compiler_command();
  // The list of included files goes by the recipe, and the object by their contents too.
  const std::string recipe =
      digest(fmt::format("{}\n{}\n{}\n{}", version(), model.string(), compiler_stamp(command[0]),
                         fmt::join(command, "\n")));
  const std::optional<fs::path> cache = cache_folder();
  if (cache) {
    if (auto cached = open_object(*cache / object_name(recipe, files_listed_in(*cache / recipe)))) {
      return cached;
    }
  }

  const Workshop workshop(cache ? *cache : fs::temp_directory_path());
  const auto began = fs::last_write_time(workshop.path());
  fs::path object = workshop.path() / "model.so";
  const std::vector<fs::path> files = compile_model(model, object);
  std::string list;
  bool is_sure = true;  // that the files are still what the compiler read
  for (const fs::path& file : files) {
    std::error_code error;
    const auto written = fs::last_write_time(file, error);
    is_sure = is_sure && !error && (written <= began || written > fs::file_time_type::clock::now());
    list += fs::absolute(file).string() + '\n';
  }
  if (cache && is_sure) {
    const fs::path kept = *cache / object_name(recipe, files);
    fs::rename(object, kept);
    object = kept;
    write_file(*cache / recipe, list);
  }
  if (auto function = open_object(object)) {
    return function;
  }
  throw RunError(fmt::format("the compiled model could not be loaded: {}", dlerror()));
}

TargetDefinition define_model_file(const Job& job, const std::string& label,
                                   const std::optional<NamedArrays>& data,
                                   const Control& /*control*/) {
  const std::function<void(Model&)> model = load_model_file(*job.target);
  return in_file(label, [&] { return define_model(model, data); });
}

}  // namespace mchmc::detail
