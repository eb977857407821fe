#pragma once

#include <cstdint>
#include <string_view>

#include "host/checkpoint/archive.hpp"
#include "host/files/bytes.hpp"

namespace mchmc::detail {

/// The sum of a hash of each 4-byte word and its place. So a file's pieces may come in any order,
/// and it is several times as quick as checksum(). Checkpoints hold it, so it must not change.
class StreamChecksum {
 public:
  /// The offset and the size are multiples of 4.
  void add(std::int64_t offset, std::string_view bytes) {
    std::uint64_t sum = sum_;
    std::uint64_t place = offset / sizeof(Word);
    for (std::size_t i = 0; i < bytes.size(); i += sizeof(Word)) {
      ++place;
      sum += mixed(place * kGoldenRatio + decoded_at<Word>(&bytes[i]));
    }
    sum_ = sum;
  }

  bool operator==(const StreamChecksum&) const = default;

  /// In halves, since an archive's numbers are doubles.
  void archive(Archive& archive) {
    auto low = static_cast<Word>(sum_);
    auto high = static_cast<Word>(sum_ >> kWordBits);
    archive("low", low);
    archive("high", high);
    sum_ = std::uint64_t{high} << kWordBits | low;
  }

 private:
  using Word = std::uint32_t;
  static constexpr int kWordBits = 32;
  static constexpr std::uint64_t kGoldenRatio = 0x9E3779B97F4A7C15;
  static constexpr std::uint64_t kMultiplier = 0xD6E8FEB86659FD93;

  /// It is one to one, so a change of one word always shows.
  static std::uint64_t mixed(std::uint64_t number) {
    number ^= number >> kWordBits;
    number *= kMultiplier;
    return number ^ (number >> kWordBits);
  }

  std::uint64_t sum_ = 0;
};

}  // namespace mchmc::detail
