#include "host/models/cache.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <unistd.h>

#include <algorithm>
#include <cstdlib>
#include <fstream>
#include <map>
#include <mutex>
#include <sstream>

#include <mchmc/errors.hpp>
#include <mchmc/version.hpp>
#include "host/backend/environment.hpp"
#include "host/files/bytes.hpp"
#include "host/files/open_file.hpp"
#include "host/files/output.hpp"

namespace mchmc::detail {
namespace {

namespace fs = std::filesystem;

constexpr std::size_t kDigestSize = 16;

std::string digest(std::string_view text) {
  return fmt::format("{:0{}x}", checksum(text), kDigestSize);
}

/// Empty if the file cannot be read.
std::string contents_of(const fs::path& file) {
  std::ostringstream contents;
  contents << std::ifstream(file, std::ios::binary).rdbuf();
  return contents.str();
}

std::optional<fs::path> cache_folder() {
  fs::path folder = environment("MCHMC_CACHE_DIR");
  if (folder.empty() && !environment("XDG_CACHE_HOME").empty()) {
    folder = fs::path(environment("XDG_CACHE_HOME")) / "mchmc";
  } else if (folder.empty() && !environment("HOME").empty()) {
    folder = fs::path(environment("HOME")) / ".cache/mchmc";
  }
  std::error_code error;
  fs::create_directories(folder, error);
  return fs::is_directory(folder, error) ? std::optional(fs::absolute(folder)) : std::nullopt;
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

/// What follows an object's bytes, where the loader does not look. It covers the name too.
std::string seal_of(std::string_view bytes, const fs::path& kept) {
  return digest(digest(bytes) + kept.filename().string());
}

bool is_sealed(std::string_view bytes, const fs::path& kept) {
  return bytes.size() > kDigestSize &&
         bytes.ends_with(seal_of(bytes.substr(0, bytes.size() - kDigestSize), kept));
}

/// The loader maps a file without checking it, and a cut one ends the process.
bool is_whole(const fs::path& kept) {
  return is_sealed(contents_of(kept), kept);
}

bool has_changed_since(const fs::path& file, fs::file_time_type began) {
  std::error_code error;
  const auto written = fs::last_write_time(file, error);
  return error || (written > began && written <= fs::file_time_type::clock::now());
}

/// Of several processes, the first to link its object wins.
void link_sealed(const fs::path& object, const fs::path& kept) {
  const std::string bytes = contents_of(object);
  const std::string seal = seal_of(bytes, kept);
  OpenFile(object).write_at(std::ssize(bytes), seal);
  if (link(object.c_str(), kept.c_str()) != 0 && !is_whole(kept)) {
    // What is there is damaged, or the file system has no hard links.
    write_file(kept, bytes + seal);
  }
}

/// Returns why the bytes could not be written, if so.
std::string write_sealed(const std::string& bytes, const std::optional<fs::path>& kept) {
  if (!kept) {
    return "no folder can be made for them; name one in MCHMC_CACHE_DIR";
  }
  try {
    write_file(*kept, bytes + seal_of(bytes, *kept));
  } catch (const RunError& error) {
    return fmt::format("{}; make room, or name another folder in MCHMC_CACHE_DIR", error.what());
  }
  return "";
}

}  // namespace

KeptBytes keep_bytes(const std::string& recipe, const std::function<std::string()>& make) {
  const std::string name = digest(fmt::format("{}\n{}", version(), recipe)) + ".kernel";
  const std::optional<fs::path> folder = cache_folder();
  const std::optional<fs::path> kept = folder ? std::optional(*folder / name) : std::nullopt;
  if (kept) {
    std::string bytes = contents_of(*kept);
    if (is_sealed(bytes, *kept)) {
      bytes.resize(bytes.size() - kDigestSize);
      return {std::move(bytes), ""};
    }
  }
  static std::mutex mutex;
  static std::map<std::string, std::string> unkept;
  std::unique_lock lock(mutex);
  std::string bytes = unkept.contains(name) ? unkept.at(name) : "";
  lock.unlock();
  if (bytes.empty()) {
    bytes = make();
  }
  std::string trouble = write_sealed(bytes, kept);
  if (!trouble.empty()) {
    lock.lock();
    unkept[name] = bytes;
  }
  return {std::move(bytes), std::move(trouble)};
}

Workshop::Workshop(const std::vector<fs::path>& parents) {
  for (const fs::path& parent : parents) {
    std::string name = fs::absolute(parent / "compiling-XXXXXX").string();
    if (mkdtemp(name.data()) != nullptr) {
      path_ = name;
      return;
    }
  }
  throw RunError("a model cannot be compiled, since no folder can be made in " +
                 parents.back().string());
}

Workshop::~Workshop() {
  std::error_code ignored;
  fs::remove_all(path_, ignored);
}

ModelCache::ModelCache(std::string_view subject, const std::vector<std::string>& command)
    : folder_(cache_folder()) {
  const auto flags = std::find_if(command.begin(), command.end(),
                                  [](const std::string& word) { return word.starts_with('-'); });
  recipe_ =
      digest(fmt::format("{}\n{}\n{}", version(), subject, fmt::join(flags, command.end(), "\n")));
  std::string compiler;  // and any wrapper, as in `ccache g++`
  for (auto word = command.begin(); word != flags; ++word) {
    compiler += fmt::format("{} {}\n", *word, compiler_stamp(*word));
  }
  suffix_ = digest(compiler) + ".so";
}

std::optional<fs::path> ModelCache::find() const {
  if (!folder_) {
    return std::nullopt;
  }
  const fs::path kept = *folder_ / (prefix_for(listed_sources()) + suffix_);
  return is_whole(kept) ? std::optional(kept) : std::nullopt;
}

fs::path ModelCache::build(std::optional<Workshop>& workshop, const Compile& compile) const {
  try {
    const fs::path& folder = workshop.emplace(places_to_compile()).path();
    const auto began = fs::last_write_time(folder);
    fs::path object = folder / "model.so";
    publish(object, compile(object), began);
    return object;
  } catch (const Cancelled&) {
    throw;
  } catch (const std::runtime_error&) {
    if (const std::optional<fs::path> kept = find_from_any_compiler()) {
      return *kept;
    }
    throw;
  }
}

std::optional<fs::path> ModelCache::find_from_any_compiler() const {
  if (!folder_) {
    return std::nullopt;
  }
  const std::string prefix = prefix_for(listed_sources());
  std::error_code ignored;
  for (const fs::directory_entry& entry : fs::directory_iterator(*folder_, ignored)) {
    if (entry.path().filename().string().starts_with(prefix) && is_whole(entry.path())) {
      return entry.path();
    }
  }
  return std::nullopt;
}

std::vector<fs::path> ModelCache::places_to_compile() const {
  const fs::path temporary = environment("TMPDIR").empty() ? "/tmp" : environment("TMPDIR");
  return {folder_.value_or(temporary), temporary};
}

void ModelCache::publish(const fs::path& object, const std::vector<fs::path>& sources,
                         fs::file_time_type began) const {
  const auto has_changed = [&](const fs::path& file) { return has_changed_since(file, began); };
  if (!folder_ || std::any_of(sources.begin(), sources.end(), has_changed)) {
    return;
  }
  std::string list;
  for (const fs::path& file : sources) {
    list += fs::absolute(file).string() + '\n';
  }
  try {
    link_sealed(object, *folder_ / (prefix_for(sources) + suffix_));
    if (contents_of(*folder_ / recipe_) != list) {
      write_file(*folder_ / recipe_, list);
    }
  } catch (const RunError&) {
    return;  // the cache is full or read-only, and the next run compiles again
  }
}

std::vector<fs::path> ModelCache::listed_sources() const {
  std::vector<fs::path> files;
  std::ifstream list(folder_.value_or("") / recipe_);
  for (std::string line; std::getline(list, line);) {
    files.emplace_back(line);
  }
  return files;
}

/// A file that is gone counts as changed.
std::string ModelCache::prefix_for(const std::vector<fs::path>& sources) const {
  std::string all = recipe_;
  for (const fs::path& file : sources) {
    std::error_code ignored;
    all += fmt::format(" {} {}", fs::exists(file, ignored), digest(contents_of(file)));
  }
  return digest(all) + '-';
}

}  // namespace mchmc::detail
