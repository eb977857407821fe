#pragma once

// Zip archives as NumPy writes them: stored or deflated, and below 4 GB.

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace mchmc::detail {

struct ZipMember {
  std::string name;
  std::string_view packed;  // a part of the archive
  std::uint32_t size;
  std::uint32_t checksum;
  std::uint16_t method;

  /// Throws InputError if the member is damaged, or packed in an unknown way.
  std::string unpack() const;
};

/// In the archive's order. Throws InputError if it is no archive, or a damaged one.
std::vector<ZipMember> list_zip(std::string_view archive);

}  // namespace mchmc::detail
