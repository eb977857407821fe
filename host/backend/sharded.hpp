#pragma once

// Chains that are shared out among processes. Every process runs the same host code on the same
// sums, so all of them take the same decisions.

#include <cstring>

#include "mchmc/host/backend/backend.hpp"

namespace mchmc::detail {

/// Every process's items, in the order of their ranks. Without a group, this one's.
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

/// Sets the setup's own chains to this process's share. Throws InputError if one would have none.
BackendSetup own_share(BackendSetup setup);

/// Makes the back end of one share look like that of all chains. Memory of the back end's own kind
/// still holds this process's chains alone.
std::unique_ptr<Backend> with_other_processes(std::unique_ptr<Backend> inner,
                                              const BackendSetup& share);

}  // namespace mchmc::detail
