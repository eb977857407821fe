#include "host/files/encoding.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <string_view>
#include <utility>

#include <mchmc/errors.hpp>

namespace mchmc::detail {
namespace {

using namespace std::string_view_literals;

constexpr std::string_view kUtf8Mark = "\xEF\xBB\xBF";

struct Signature {
  std::string_view first_bytes;
  std::string_view description;
};

constexpr std::array kOtherFormats = {
    Signature{"PK\x03\x04", "a zip archive or a spreadsheet (xlsx, ods): unpack it or save as CSV"},
    Signature{"\xD0\xCF\x11\xE0", "an Excel workbook (xls): save it as CSV"},
    Signature{"\x1F\x8B", "compressed with gzip: unpack it first"},
    Signature{"\x93NUMPY", "a NumPy array (npy), but its name says text"},
    Signature{"%PDF-", "a PDF document, and plain text is needed here"},
    Signature{"\xFF\xFE\0\0"sv, "in UTF-32: save it as UTF-8"},
    Signature{"\0\0\xFE\xFF"sv, "in UTF-32: save it as UTF-8"},
};

[[noreturn]] void reject_encoding(const std::filesystem::path& path, std::string_view description) {
  throw InputError(fmt::format("{}: the file is {}", path.string(), description));
}

/// The length of the UTF-8 sequence that starts `bytes` with a byte above 0x7F; 0 if it is invalid.
std::size_t sequence_length(std::string_view bytes) {
  const auto lead = static_cast<unsigned char>(bytes[0]);
  const std::size_t length = lead < 0xE0 ? 2 : (lead < 0xF0 ? 3 : 4);
  if (lead < 0xC2 || lead > 0xF4 || bytes.size() < length) {
    return 0;
  }
  char32_t code = lead & (0x7FU >> length);
  for (const unsigned char byte : bytes.substr(1, length - 1)) {
    if ((byte & 0xC0) != 0x80) {
      return 0;
    }
    code = (code << 6) | (byte & 0x3F);
  }
  const bool overlong = (length == 3 && code < 0x800) || (length == 4 && code < 0x10000);
  const bool surrogate = code >= 0xD800 && code < 0xE000;
  return overlong || surrogate || code > 0x10FFFF ? 0 : length;
}

bool is_utf8(std::string_view bytes) {
  while (!bytes.empty()) {
    const bool ascii = static_cast<unsigned char>(bytes[0]) < 0x80;
    const std::size_t length = ascii ? 1 : sequence_length(bytes);
    if (length == 0) {
      return false;
    }
    bytes.remove_prefix(length);
  }
  return true;
}

std::string from_windows_1252(std::string_view bytes) {
  // Bytes 0x80 to 0x9F, where the code page differs from Latin-1.
  constexpr std::u16string_view kExtras =
      u"€\uFFFD‚ƒ„…†‡ˆ‰Š‹Œ\uFFFDŽ\uFFFD\uFFFD‘’“”•–—˜™š›œ\uFFFDžŸ";
  static_assert(kExtras.size() == 0x20);
  std::string text;
  text.reserve(bytes.size());
  for (const unsigned char byte : bytes) {
    append_utf8(text, byte >= 0x80 && byte < 0xA0 ? kExtras[byte - 0x80] : byte);
  }
  return text;
}

std::string from_utf16(std::string_view bytes, bool big_endian, const std::filesystem::path& path) {
  constexpr std::string_view kDamaged = "binary, or damaged UTF-16 text";
  if (bytes.size() % 2 != 0) {
    reject_encoding(path, kDamaged);
  }
  const auto next_unit = [&]() -> char32_t {
    const auto high = static_cast<unsigned char>(bytes[big_endian ? 0 : 1]);
    const auto low = static_cast<unsigned char>(bytes[big_endian ? 1 : 0]);
    bytes.remove_prefix(2);
    return (high << 8) | low;
  };
  std::string text;
  text.reserve(bytes.size() / 2);
  while (!bytes.empty()) {
    char32_t code = next_unit();
    if (code >= 0xD800 && code < 0xE000) {
      const char32_t second = bytes.empty() ? 0 : next_unit();
      if (code >= 0xDC00 || second < 0xDC00 || second >= 0xE000) {
        reject_encoding(path, kDamaged);
      }
      code = 0x10000 + ((code - 0xD800) << 10) + (second - 0xDC00);
    }
    append_utf8(text, code);
  }
  return text;
}

std::string to_utf8(std::string&& bytes, const std::filesystem::path& path) {
  // Without a mark, UTF-16 shows in the zero bytes of two ASCII characters.
  const auto zeros_from = [&](std::size_t first) {
    return bytes.size() >= 4 && bytes[first] == '\0' && bytes[first + 2] == '\0';
  };
  const std::string_view mark = std::string_view(bytes).substr(0, 2);
  const bool big_endian = mark == "\xFE\xFF" || zeros_from(0);
  if (big_endian || mark == "\xFF\xFE" || zeros_from(1)) {
    return from_utf16(bytes, big_endian, path);
  }
  if (is_utf8(bytes)) {
    return std::move(bytes);
  }
  if (bytes.starts_with(kUtf8Mark)) {
    reject_encoding(path, "marked as UTF-8, but holds bytes of another encoding");
  }
  return from_windows_1252(bytes);
}

void unify_line_ends(std::string& text) {
  std::size_t kept = 0;
  bool after_return = false;
  for (const char byte : text) {
    if (byte != '\n' || !after_return) {
      text[kept++] = byte == '\r' ? '\n' : byte;
    }
    after_return = byte == '\r';
  }
  text.resize(kept);
}

}  // namespace

void append_utf8(std::string& text, char32_t code) {
  if (code < 0x80) {
    text += static_cast<char>(code);
    return;
  }
  const int tail_bytes = code < 0x800 ? 1 : (code < 0x10000 ? 2 : 3);
  const char32_t length_marker = 0xFF80U >> tail_bytes;
  text += static_cast<char>(length_marker | (code >> (6 * tail_bytes)));
  for (int i = tail_bytes - 1; i >= 0; --i) {
    text += static_cast<char>(0x80 | ((code >> (6 * i)) & 0x3F));
  }
}

std::string utf8_of(std::string bytes) {
  return is_utf8(bytes) ? std::move(bytes) : from_windows_1252(bytes);
}

std::string decode_text(std::string bytes, const std::filesystem::path& path) {
  for (const Signature& format : kOtherFormats) {
    if (bytes.starts_with(format.first_bytes)) {
      reject_encoding(path, format.description);
    }
  }
  std::string text = to_utf8(std::move(bytes), path);
  std::size_t start = 0;
  while (text.compare(start, kUtf8Mark.size(), kUtf8Mark) == 0) {
    start += kUtf8Mark.size();
  }
  text.erase(0, start);
  if (text.ends_with('\x1A')) {  // the end-of-file mark of DOS
    text.pop_back();
  }
  unify_line_ends(text);

  const auto control = std::find_if(text.begin(), text.end(), [](unsigned char byte) {
    return byte < ' ' && byte != '\n' && byte != '\t';
  });
  if (control != text.end()) {
    reject_encoding(path, fmt::format("binary, not text: line {} holds the byte {:#04x}",
                                      std::count(text.begin(), control, '\n') + 1, int{*control}));
  }
  return text;
}

}  // namespace mchmc::detail
