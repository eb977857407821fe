#include "host/files/text.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cerrno>
#include <charconv>
#include <cmath>
#include <cstdio>
#include <limits>
#include <locale>
#include <memory>
#include <sstream>
#include <system_error>

#include <mchmc/errors.hpp>
#include "host/files/encoding.hpp"

namespace mchmc::detail {
namespace {

constexpr std::size_t kMaxFileBytes = std::size_t{1} << 30;
constexpr std::string_view kTooLarge = "the file is larger than the limit of 1 GiB";

struct CloseFile {
  void operator()(std::FILE* file) const { std::fclose(file); }
};

[[noreturn]] void fail(const std::filesystem::path& path, std::string_view cause) {
  throw InputError(fmt::format("{}: {}", path.string(), cause));
}

[[noreturn]] void fail_to_read(const std::filesystem::path& path, int error) {
  if (error == ENOENT) {
    fail(path, "there is no such file");
  }
  if (error == EISDIR) {
    fail(path, "this is a folder, not a file");
  }
  fail(path, "cannot read the file: " + std::generic_category().message(error));
}

/// from_chars reports overflow and underflow alike, while a stream fails only for overflow.
double zero_or_infinity(std::string_view out_of_range_number) {
  std::istringstream stream{std::string(out_of_range_number)};
  stream.imbue(std::locale::classic());
  double value = 0;
  stream >> value;
  return stream.fail() ? std::copysign(std::numeric_limits<double>::infinity(), value) : value;
}

/// Whether the text starts as R's dump() writes it: a name, and then <-.
bool is_r_dump(std::string_view text) {
  while (text.starts_with('#') || text.starts_with('\n')) {
    text.remove_prefix(std::min(text.find('\n'), text.size() - 1) + 1);
  }
  const std::size_t name_end = text.find_first_of(" \t\n,;<");
  const std::size_t arrow = text.find_first_not_of(' ', name_end);
  return name_end > 0 && arrow != std::string_view::npos && text.substr(arrow).starts_with("<-");
}

}  // namespace

std::string read_bytes(const std::filesystem::path& path) {
  if (path.empty()) {
    throw InputError("the name of a file is empty");
  }
  const std::unique_ptr<std::FILE, CloseFile> file(std::fopen(path.c_str(), "rb"));
  if (!file) {
    fail_to_read(path, errno);
  }
  std::string bytes;
  std::error_code size_unknown;  // as for a pipe
  const std::uintmax_t size = std::filesystem::file_size(path, size_unknown);
  if (!size_unknown) {
    if (size > kMaxFileBytes) {
      fail(path, kTooLarge);
    }
    bytes.reserve(size);
  }
  std::string block(std::size_t{1} << 16, '\0');
  while (const std::size_t count = std::fread(block.data(), 1, block.size(), file.get())) {
    if (bytes.size() + count > kMaxFileBytes) {
      fail(path, kTooLarge);
    }
    bytes.append(block, 0, count);
  }
  if (std::ferror(file.get()) != 0) {
    fail_to_read(path, errno);
  }
  if (bytes.empty()) {
    fail(path, "the file is empty");
  }
  return bytes;
}

std::string read_text(const std::filesystem::path& path) {
  std::string text = decode_text(read_bytes(path), path);
  if (text.find_first_not_of(" \t\n") == std::string::npos) {
    fail(path, "the file is empty");
  }
  if (is_r_dump(text)) {
    fail(path,
         "the file is in R's dump format, which is not read: save the data as JSON, such as with "
         "cmdstanr::write_stan_json()");
  }
  return text;
}

std::optional<double> parse_number(std::string_view text) {
  if (text.starts_with('+') && !text.starts_with("+-")) {
    text.remove_prefix(1);
  }
  double value = 0;
  const char* const end = text.data() + text.size();
  const auto [stop, error] = std::from_chars(text.data(), end, value);
  if (error == std::errc::invalid_argument || stop != end) {
    return std::nullopt;
  }
  return error == std::errc::result_out_of_range ? zero_or_infinity(text) : value;
}

std::string excerpt(std::string_view text) {
  constexpr std::size_t kMaxBytes = 60;
  std::size_t length = std::min(text.size(), kMaxBytes);
  while (length > 0 && length < text.size() && (text[length] & 0xC0) == 0x80) {
    --length;  // back to the start of a UTF-8 character
  }
  std::string shown(text.substr(0, length));
  const auto is_control = [](unsigned char byte) { return byte < ' '; };
  std::replace_if(shown.begin(), shown.end(), is_control, ' ');
  return fmt::format("\"{}{}\"", shown, length < text.size() ? "..." : "");
}

std::string extension_of(const std::filesystem::path& path) {
  return lower_case(path.extension().string());
}

}  // namespace mchmc::detail
