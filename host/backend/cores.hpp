#pragma once

#include <filesystem>

namespace mchmc::detail {

/// How many processes of one run there are, this one included.
struct Sharers {
  int of_machine = 1;
  int of_cores = 1;  // those whose allowed cores overlap this one's
};

/// This process's share of the `allowed` cores of its affinity mask, of its CPU quota, and of what
/// a scheduler has given the job. `root` is the folder that holds proc/ and sys/.
int own_cores(int allowed, Sharers sharers, const std::filesystem::path& root = "/");

/// own_cores(), with this process's affinity mask.
int cores_of_process(Sharers sharers);

/// OMP_NUM_THREADS if it is set, and else a thread for each of those.
int default_threads(Sharers sharers = {});

}  // namespace mchmc::detail
