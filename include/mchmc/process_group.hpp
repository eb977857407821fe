#pragma once

#include <cstddef>
#include <vector>

namespace mchmc {

/// Processes that share the chains of one run, such as the ranks of an MPI communicator. Each calls
/// sample() or resume() alike and gets the same summary; the first alone writes the folder.
///
/// If the call throws anything but Cancelled in one process, the others may wait for it for ever:
/// end them all.
class ProcessGroup {
 public:
  virtual ~ProcessGroup() = default;

  virtual int size() const = 0;
  virtual int rank() const = 0;

  /// Every process's bytes, one after another in the order of their ranks. Their counts may differ.
  virtual std::vector<std::byte> all_gather(const void* mine, std::size_t bytes) = 0;
};

}  // namespace mchmc
