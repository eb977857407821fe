#pragma once

// A checkpoint's records, read and written by the description of the format in docs/batch-runs.md.

#include <map>
#include <string>

#include "host/files/bytes.hpp"
#include "tests/support/program.hpp"

namespace mchmc::testing {

/// By their names. A value is the letter of its type, and then its bytes.
using StoredRecords = std::map<std::string, std::string>;

inline constexpr std::string_view kCheckpointSignature = "mchmc checkpoint";

inline StoredRecords records_in(std::string_view bytes) {
  constexpr std::size_t kSize = sizeof(std::uint64_t);
  bytes.remove_prefix(kCheckpointSignature.size() + kSize);
  const auto take_sized = [&] {
    std::string taken(bytes.substr(kSize, detail::decoded_at<std::uint64_t>(bytes.data())));
    bytes.remove_prefix(kSize + taken.size());
    return taken;
  };
  StoredRecords records;
  while (bytes.size() > kSize) {
    const std::string name = take_sized();
    const char type = bytes.front();
    bytes.remove_prefix(1);
    records[name] = type + take_sized();
  }
  return records;
}

/// In format 2.
inline std::string checkpoint_of(const StoredRecords& records) {
  const auto as_size = [](std::uint64_t number) {
    return std::string(detail::as_text(std::vector{number}));
  };
  std::string bytes = std::string(kCheckpointSignature) + as_size(2);
  for (const auto& [name, value] : records) {
    bytes +=
        as_size(name.size()) + name + value.front() + as_size(value.size() - 1) + value.substr(1);
  }
  return bytes + as_size(detail::checksum(bytes));
}

}  // namespace mchmc::testing
