#pragma once

// Asking the processes of a run. A null group stands for this process alone.

#include <algorithm>
#include <cstring>
#include <string>
#include <vector>

#include <mchmc/process_group.hpp>

namespace mchmc::detail {

/// Every process's items, in the order of their ranks.
template <class Item>
std::vector<Item> gather(ProcessGroup* group, std::vector<Item> mine) {
  if (group == nullptr) {
    return mine;
  }
  const std::vector<std::byte> bytes = group->all_gather(mine.data(), mine.size() * sizeof(Item));
  std::vector<Item> all(bytes.size() / sizeof(Item));
  if (!all.empty()) {
    std::memcpy(all.data(), bytes.data(), bytes.size());
  }
  return all;
}

/// The first text that is not empty, in the order of the ranks. It must be one line.
inline std::string first_text(ProcessGroup* group, const std::string& mine) {
  const std::string line = mine.empty() ? "" : mine + '\n';
  const std::vector<char> all = gather(group, std::vector<char>(line.begin(), line.end()));
  return {all.begin(), std::find(all.begin(), all.end(), '\n')};
}

/// Whether this process is the one that writes files.
inline bool is_leader(const ProcessGroup* group) {
  return group == nullptr || group->rank() == 0;
}

}  // namespace mchmc::detail
