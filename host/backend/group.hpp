#pragma once

// Asking the processes of a run. A null group stands for this process alone.

#include <cstring>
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

/// Whether this process is the one that writes files.
inline bool is_leader(const ProcessGroup* group) {
  return group == nullptr || group->rank() == 0;
}

}  // namespace mchmc::detail
