#include "host/files/zip.hpp"

#define ZLIB_CONST
#include <zlib.h>

#include <new>

#include <mchmc/errors.hpp>
#include "host/files/bytes.hpp"

namespace mchmc::detail {
namespace {

constexpr std::uint16_t kStored = 0;
constexpr std::uint16_t kDeflated = 8;

// Where the fields lie in the three kinds of record, by PKWARE's APPNOTE, section 4.3.
namespace end_record {
constexpr std::string_view kSignature = "PK\x05\x06";
constexpr std::size_t kCount = 10;
constexpr std::size_t kDirectory = 16;
}  // namespace end_record

namespace directory_entry {
constexpr std::size_t kMethod = 10;
constexpr std::size_t kChecksum = 16;
constexpr std::size_t kPackedSize = 20;
constexpr std::size_t kSize = 24;
constexpr std::size_t kNameLength = 28;
constexpr std::size_t kExtraLength = 30;
constexpr std::size_t kCommentLength = 32;
constexpr std::size_t kLocalHeader = 42;
constexpr std::size_t kName = 46;
}  // namespace directory_entry

namespace local_header {
constexpr std::size_t kNameLength = 26;
constexpr std::size_t kExtraLength = 28;
constexpr std::size_t kName = 30;
}  // namespace local_header

std::string_view part(std::string_view archive, std::size_t first, std::size_t size) {
  if (first > archive.size() || size > archive.size() - first) {
    throw InputError("the archive is damaged or cut short");
  }
  return archive.substr(first, size);
}

std::uint16_t short_at(std::string_view archive, std::size_t offset) {
  return decoded_at<std::uint16_t>(part(archive, offset, sizeof(std::uint16_t)).data());
}

std::uint32_t long_at(std::string_view archive, std::size_t offset) {
  return decoded_at<std::uint32_t>(part(archive, offset, sizeof(std::uint32_t)).data());
}

ZipMember member_at(std::string_view archive, std::size_t entry) {
  using namespace directory_entry;
  const std::size_t header = long_at(archive, entry + kLocalHeader);
  const std::size_t contents = header + local_header::kName +
                               short_at(archive, header + local_header::kNameLength) +
                               short_at(archive, header + local_header::kExtraLength);
  return {.name = std::string(part(archive, entry + kName, short_at(archive, entry + kNameLength))),
          .packed = part(archive, contents, long_at(archive, entry + kPackedSize)),
          .size = long_at(archive, entry + kSize),
          .checksum = long_at(archive, entry + kChecksum),
          .method = short_at(archive, entry + kMethod)};
}

/// As much as there is room for. The checksum tells whether that is right.
std::string inflated(std::string_view packed, std::uint32_t size) {
  std::string bytes(size, '\0');
  z_stream stream = {};
  if (inflateInit2(&stream, -MAX_WBITS) != Z_OK) {
    throw std::bad_alloc();
  }
  stream.next_in = reinterpret_cast<const Bytef*>(packed.data());
  stream.avail_in = static_cast<uInt>(packed.size());
  stream.next_out = reinterpret_cast<Bytef*>(bytes.data());
  stream.avail_out = size;
  inflate(&stream, Z_FINISH);
  inflateEnd(&stream);
  return bytes;
}

}  // namespace

std::string ZipMember::unpack() const {
  if (method != kStored && method != kDeflated) {
    throw InputError("it is packed in an unknown way: save it with numpy.savez");
  }
  std::string bytes = method == kStored ? std::string(packed) : inflated(packed, size);
  if (crc32_z(0, reinterpret_cast<const Bytef*>(bytes.data()), bytes.size()) != checksum) {
    throw InputError("it is damaged: its checksum does not agree");
  }
  return bytes;
}

std::vector<ZipMember> list_zip(std::string_view archive) {
  const std::size_t end = archive.rfind(end_record::kSignature);
  if (end == std::string_view::npos) {
    throw InputError("the file is not in NumPy's npz format, or is cut short");
  }
  std::vector<ZipMember> members;
  std::size_t entry = long_at(archive, end + end_record::kDirectory);
  while (members.size() < short_at(archive, end + end_record::kCount)) {
    using namespace directory_entry;
    members.push_back(member_at(archive, entry));
    entry += kName + short_at(archive, entry + kNameLength) +
             short_at(archive, entry + kExtraLength) + short_at(archive, entry + kCommentLength);
  }
  return members;
}

}  // namespace mchmc::detail
