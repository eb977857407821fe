#include "host/backend/control_groups.hpp"

#include <algorithm>
#include <cmath>
#include <fstream>
#include <iterator>
#include <map>
#include <optional>
#include <sstream>
#include <string>
#include <vector>

namespace mchmc::detail {
namespace {

namespace fs = std::filesystem;

/// Version 2 has one hierarchy, which lists no controllers.
constexpr const char* kUnified = "";

bool lists(const std::string& with_commas, const std::string& word) {
  return (',' + with_commas + ',').find(',' + word + ',') != std::string::npos;
}

/// From lines such as "4:cpu,cpuacct:/slurm/job_7".
std::optional<fs::path> own_group(const fs::path& root, const std::string& controller) {
  std::ifstream lines(root / "proc/self/cgroup");
  std::string number;
  std::string controllers;
  std::string group;
  while (std::getline(lines, number, ':') && std::getline(lines, controllers, ':') &&
         std::getline(lines, group)) {
    if (lists(controllers, controller)) {
      return group;
    }
  }
  return std::nullopt;
}

struct Mount {
  fs::path top_group;  // a container sees only its own part of a hierarchy
  fs::path folder;
};

/// From lines such as "40 36 0:36 TOP FOLDER rw shared:9 - cgroup cgroup rw,memory".
std::vector<Mount> mounts_of(const fs::path& root, const std::string& controller) {
  constexpr std::size_t kLeastWords = 10;
  std::vector<Mount> mounts;
  std::ifstream lines(root / "proc/self/mountinfo");
  for (std::string line; std::getline(lines, line);) {
    std::istringstream stream(line);
    const std::vector<std::string> words(std::istream_iterator<std::string>(stream), {});
    if (words.size() < kLeastWords) {
      continue;
    }
    const std::string& type = words[words.size() - 3];
    const bool is_wanted = controller == kUnified
                               ? type == "cgroup2"
                               : type == "cgroup" && lists(words.back(), controller);
    if (is_wanted) {
      mounts.push_back({words[3], root / fs::path(words[4]).relative_path()});
    }
  }
  return mounts;
}

/// The folders of this process's group and of all its ancestors that can be seen.
std::vector<fs::path> find_group_folders(const fs::path& root, const std::string& controller) {
  // A container's own group is here, even if proc/ does not say so.
  std::vector<fs::path> folders = {root / "sys/fs/cgroup" / controller};
  const std::optional<fs::path> group = own_group(root, controller);
  if (!group) {
    return folders;
  }
  for (const Mount& mount : mounts_of(root, controller)) {
    folders.push_back(mount.folder);
    for (const fs::path& step : group->lexically_relative(mount.top_group)) {
      if (step == "..") {
        break;
      }
      folders.push_back(folders.back() / step);
    }
  }
  return folders;
}

/// A short run would spend a tenth of its time on the list of mounts. So a thread looks for the
/// machine's own folders once. The limits in them are read anew.
std::vector<fs::path> group_folders(const fs::path& root, const std::string& controller) {
  if (root != "/") {
    return find_group_folders(root, controller);
  }
  thread_local std::map<std::string, std::vector<fs::path>> known;
  if (!known.contains(controller)) {
    known[controller] = find_group_folders(root, controller);
  }
  return known[controller];
}

/// Infinite for "max" and -1, which stand for no limit.
double limit_in(const fs::path& file) {
  double number = 0;
  std::ifstream(file) >> number;
  return number > 0 ? number : HUGE_VAL;
}

}  // namespace

double control_group_bytes(const fs::path& root) {
  double bytes = HUGE_VAL;
  for (const fs::path& folder : group_folders(root, kUnified)) {
    bytes = std::min(bytes, limit_in(folder / "memory.max"));
  }
  for (const fs::path& folder : group_folders(root, "memory")) {
    bytes = std::min(bytes, limit_in(folder / "memory.limit_in_bytes"));
  }
  return bytes;
}

double control_group_cores(const fs::path& root) {
  double cores = HUGE_VAL;
  for (const fs::path& folder : group_folders(root, kUnified)) {
    double quota = 0;
    double period = 0;
    std::ifstream file(folder / "cpu.max");
    file >> quota >> period;
    if (file) {
      cores = std::min(cores, quota / period);
    }
  }
  for (const fs::path& folder : group_folders(root, "cpu")) {
    const double period = limit_in(folder / "cpu.cfs_period_us");
    if (std::isfinite(period)) {
      cores = std::min(cores, limit_in(folder / "cpu.cfs_quota_us") / period);
    }
  }
  return cores;
}

}  // namespace mchmc::detail
