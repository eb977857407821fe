// Finds the PTX that nvcc has put in a binary.
#include <fatbinary_section.h>

#include <cstring>

#include "module.h"

namespace cuda_emulator {
namespace {

// The toolkit does not document these layouts. A fatbin is a header and a sequence of images.
struct FatbinHeader {
  std::uint32_t magic;
  std::uint16_t version, header_size;
  std::uint64_t payload_size;
};

struct ImageHeader {
  std::uint16_t kind, version;
  std::uint32_t header_size;
  std::uint64_t payload_size;
  std::uint32_t compressed_size, unused[2], architecture;
};

constexpr std::uint32_t kFatbinMagic = 0xBA55ED50;
constexpr std::uint16_t kPtxImage = 1;

}  // namespace

std::string_view extractPtx(const void* wrapper) {
  const auto* fatbin =
      reinterpret_cast<const FatbinHeader*>(static_cast<const __fatBinC_Wrapper_t*>(wrapper)->data);
  if (fatbin->magic != kFatbinMagic) stop("unknown fatbin format");
  const char* position = reinterpret_cast<const char*>(fatbin) + fatbin->header_size;
  const char* const end = position + fatbin->payload_size;
  std::map<int, std::string_view> candidates;
  while (position < end) {
    ImageHeader image;
    std::memcpy(&image, position, sizeof image);
    const char* payload = position + image.header_size;
    position = payload + image.payload_size;
    if (image.kind != kPtxImage) continue;
    if (image.compressed_size != 0) stop("the PTX is compressed: compile with --no-compress");
    candidates[image.architecture] = {payload, strnlen(payload, image.payload_size)};
  }
  if (candidates.empty()) stop("no PTX: compile for a virtual architecture, and without -rdc");
  auto best = candidates.upper_bound(kDeviceArchitecture);
  if (best != candidates.begin()) --best;
  return best->second;
}

}  // namespace cuda_emulator
