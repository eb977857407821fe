#include "races.h"

#include <algorithm>
#include <limits>

#include "memory.h"

namespace cuda_emulator {
namespace {

unsigned warpOf(unsigned thread) { return thread / kWarpSize; }
unsigned laneOf(unsigned thread) { return thread % kWarpSize; }

/// Stands for the read by one of the `older_lanes`.
Access olderRead(const History& history, unsigned lane) {
  Access read = history.older_read;
  if (lane == laneOf(read.thread)) return read;
  read.thread = warpOf(read.thread) * kWarpSize + lane;
  read.site = Access::kUnknownSite;
  return read;
}

}  // namespace

RaceDetector::RaceDetector(Word block_threads, bool compare_blocks)
    : compare_blocks_(compare_blocks), horizons_(block_threads) {}

Time RaceDetector::tick() {
  if (now_ == std::numeric_limits<Time>::max()) stop("too many barriers in a launch to find races");
  return ++now_;
}

void RaceDetector::startBlock(Word index) {
  passBlockBarrier();
  block_start_ = now_;
  blocks_[now_] = index;
}

void RaceDetector::passBlockBarrier() { last_block_barrier_ = tick(); }

void RaceDetector::passWarpBarrier(unsigned warp, std::uint32_t lanes) {
  if (std::has_single_bit(lanes)) return;
  Horizons* const members = &horizons_[warp * kWarpSize];
  const Time time = tick();
  Horizons joined{};
  // Each member passes on what it has learnt of the lanes that are absent.
  for (const unsigned lane : Lanes(lanes == kAllLanes ? 0 : lanes)) {
    for (int k = 0; k < kWarpSize; ++k) joined[k] = std::max(joined[k], members[lane][k]);
  }
  for (const unsigned lane : Lanes(lanes)) joined[lane] = time;
  for (const unsigned lane : Lanes(lanes)) members[lane] = joined;
}

Time RaceDetector::firstRelevantTime(Word address) const {
  return compare_blocks_ && spaceOf(address) != Space::kShared ? 1 : block_start_;
}

bool RaceDetector::precedes(Access earlier, unsigned thread, Time first_relevant) const {
  if (earlier.time < block_start_) return earlier.time < first_relevant;
  if (earlier.time < last_block_barrier_ || earlier.thread == thread) return true;
  return warpOf(earlier.thread) == warpOf(thread) &&
         earlier.time < horizons_[thread][laneOf(earlier.thread)];
}

std::optional<Access> RaceDetector::unorderedRead(const History& history, unsigned thread,
                                                  Time first_relevant) const {
  if (!precedes(history.latest_read, thread, first_relevant)) return history.latest_read;
  for (const unsigned lane : Lanes(history.older_lanes)) {
    const Access read = olderRead(history, lane);
    if (!precedes(read, thread, first_relevant)) return read;
  }
  return std::nullopt;
}

/// Makes room for a read by `thread`. Reads that precede it can be forgotten, as a write that races
/// with them races with this one too.
void RaceDetector::retireLatestRead(History& history, unsigned thread, Time first_relevant) const {
  const Access latest = history.latest_read;
  if (latest.time != now_) {
    for (const unsigned lane : Lanes(history.older_lanes)) {
      if (precedes(olderRead(history, lane), thread, first_relevant))
        history.older_lanes &= ~(1u << lane);
    }
  }
  if (precedes(latest, thread, first_relevant)) return;

  // One read by another block, or else by another warp, is enough to convict any later write.
  const auto distance = [&](Access read) {
    if (read.time < block_start_) return 2;
    return warpOf(read.thread) != warpOf(thread) ? 1 : 0;
  };
  const std::uint32_t lane_bit = 1u << laneOf(latest.thread);
  if (history.older_lanes == 0 || distance(latest) > distance(history.older_read)) {
    history.older_read = latest;
    history.older_lanes = lane_bit;
  } else if (distance(history.older_read) == 0) {
    history.older_lanes |= lane_bit;
  }
}

Word RaceDetector::blockAt(Time time) const { return std::prev(blocks_.upper_bound(time))->second; }

[[gnu::flatten]] void RaceDetector::read(unsigned thread, unsigned site, Word address, Word size) {
  const Time first_relevant = firstRelevantTime(address);
  for (History& history : shadow_.at(address, size)) {
    if (!precedes(history.write, thread, first_relevant))
      throw Race{history.write, true, false, blockAt(history.write.time), address};
    retireLatestRead(history, thread, first_relevant);
    history.latest_read = {now_, thread, site};
  }
}

[[gnu::flatten]] void RaceDetector::write(unsigned thread, unsigned site, Word address, Word size) {
  const Time first_relevant = firstRelevantTime(address);
  for (History& history : shadow_.at(address, size)) {
    if (!precedes(history.write, thread, first_relevant))
      throw Race{history.write, true, true, blockAt(history.write.time), address};
    if (const std::optional<Access> read = unorderedRead(history, thread, first_relevant))
      throw Race{*read, false, true, blockAt(read->time), address};
    history = {.write = {now_, thread, site}};
  }
}

}  // namespace cuda_emulator
