// Finds accesses by different threads that nothing orders, whatever order they ran in here.
#pragma once

#include <map>
#include <optional>

#include "shadow.h"

namespace cuda_emulator {

/// Thrown at the later of two accesses that race.
struct Race {
  Access earlier;
  bool earlier_wrote, later_writes;
  Word earlier_block;  ///< Its index in the grid.
  Word address;
};

/// Watches one launch. Its clock ticks at each block's start and at each barrier, so the time of an
/// access tells which block made it and which barriers have followed.
class RaceDetector {
 public:
  /// Blocks that order their accesses by fences and flags cannot be compared.
  RaceDetector(Word block_threads, bool compare_blocks);

  void startBlock(Word index);
  void passBlockBarrier();
  void passWarpBarrier(unsigned warp, std::uint32_t lanes);

  /// These take a generic address, which is aligned to the size.
  void read(unsigned thread, unsigned site, Word address, Word size);
  void write(unsigned thread, unsigned site, Word address, Word size);

 private:
  /// For each lane of a thread's warp, the time before which its accesses precede the thread's.
  using Horizons = std::array<Time, kWarpSize>;

  Time tick();
  Time firstRelevantTime(Word address) const;
  bool precedes(Access earlier, unsigned thread, Time first_relevant) const;
  std::optional<Access> unorderedRead(const History& history, unsigned thread,
                                      Time first_relevant) const;
  void retireLatestRead(History& history, unsigned thread, Time first_relevant) const;
  [[gnu::cold, gnu::noinline]] Word blockAt(Time time) const;

  const bool compare_blocks_;
  Time now_ = 0, block_start_ = 0, last_block_barrier_ = 0;
  std::map<Time, Word> blocks_;  ///< By the time of their start.
  std::vector<Horizons> horizons_;
  Shadow shadow_;
};

}  // namespace cuda_emulator
