// Who last wrote and read each piece of memory that a launch has touched.
#pragma once

#include <array>
#include <span>
#include <unordered_map>
#include <vector>

#include "support.h"

namespace cuda_emulator {

/// On the race detector's clock. Zero is before the launch.
using Time = std::uint32_t;

struct Access {
  static constexpr unsigned kUnknownSite = 0;

  Time time = 0;
  unsigned thread : 10 = 0;           ///< Its index in the block.
  unsigned site : 22 = kUnknownSite;  ///< As in Instruction.
};

/// The older reads are those that do not precede the latest. They are lanes of one warp, and all go
/// by the time of the first, which can hide a race among overlapping masks but never invents one.
struct History {
  Access write{}, latest_read{}, older_read{};
  std::uint32_t older_lanes = 0;
};

/// A page has one history for each unit as wide as the narrowest access to it so far.
class Shadow {
 public:
  /// The size is a power of two, to which the address is aligned.
  std::span<History> at(Word address, Word size) {
    Page& page = findPage(address / kPageSize);
    if (size < Word{1} << page.unit_bits) [[unlikely]] {
      split(page, size);
    }
    return {&page.units[address % kPageSize >> page.unit_bits], size >> page.unit_bits};
  }

 private:
  static constexpr unsigned kPageBits = 9;
  static constexpr Word kPageSize = Word{1} << kPageBits;
  static constexpr Word kRecentPages = 1021;  // A prime, so that regular strides do not collide.

  struct Page {
    unsigned unit_bits = kPageBits;
    std::vector<History> units = std::vector<History>(1);
  };

  struct RecentPage {
    Word number = kPoison;
    Page* page = nullptr;
  };

  Page& findPage(Word number) {
    RecentPage& recent = recent_[number % kRecentPages];
    if (recent.number != number) recent = {number, &lookUp(number)};
    return *recent.page;
  }

  // These two are rare, and would slow the usual path if they were inlined into it.
  [[gnu::noinline]] Page& lookUp(Word number) { return pages_[number]; }

  [[gnu::noinline]] static void split(Page& page, Word unit) {
    const Word parts = (Word{1} << page.unit_bits) / unit;
    std::vector<History> units;
    units.reserve(kPageSize / unit);
    for (const History& whole : page.units) units.insert(units.end(), parts, whole);
    page.units = std::move(units);
    page.unit_bits = std::countr_zero(unit);
  }

  std::unordered_map<Word, Page> pages_;
  std::array<RecentPage, kRecentPages> recent_{};
};

}  // namespace cuda_emulator
