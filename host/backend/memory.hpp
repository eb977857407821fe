#pragma once

// How much memory there is, and refusing what needs more.

#include <filesystem>
#include <string>
#include <vector>

namespace mchmc::detail {

struct MemoryLimit {
  double free_bytes;
  std::string name;
  std::string remedy = {};  // how to raise it, if a user can
};

/// The tightest limit on this process's main memory, less what it already holds: the machine's,
/// its control group's, Slurm's or its ulimit. All but the last are shared among `processes`.
/// `root` is the folder that holds proc/ and sys/.
MemoryLimit host_memory(int processes = 1, int threads = 1,
                        const std::filesystem::path& root = "/");

inline double host_memory_bytes() {
  return host_memory().free_bytes;
}

struct MemoryUse {
  std::string what;
  double bytes;
  std::string remedy;  // how to need less, if there is a way
};

/// Throws InputError if the uses together exceed the limit. It names the large ones, and gives the
/// remedies that could help.
void require_memory(std::vector<MemoryUse> uses, const MemoryLimit& limit);

/// Such as "1.25 GB".
std::string in_gigabytes(double bytes);

}  // namespace mchmc::detail
