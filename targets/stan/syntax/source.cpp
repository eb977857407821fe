#include "targets/stan/syntax/source.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace mchmc::detail::stan {
namespace {

/// Of a longer line, so many bytes are shown on each side of the place.
constexpr std::size_t kMostBytesBeside = 120;

bool begins_a_character(char byte) {
  return (static_cast<unsigned char>(byte) & 0xC0) != 0x80;
}

std::size_t count_characters(std::string_view text) {
  return std::ranges::count_if(text, begins_a_character);
}

/// A tab or a control code would put the caret elsewhere.
std::string with_plain_spaces(std::string_view text) {
  std::string shown(text);
  std::ranges::replace_if(
      shown, [](unsigned char byte) { return byte < ' ' || byte == 0x7F; }, ' ');
  return shown;
}

}  // namespace

int Location::line() const {
  return 1 + static_cast<int>(std::count(file->text.begin(), file->text.begin() + offset, '\n'));
}

Location Location::through(const Location& last) const {
  const bool follows = last.file == file && last.offset >= offset;
  return follows ? Location{file, offset, last.offset + last.length - offset} : *this;
}

std::string located(const Location& at, std::string_view cause) {
  std::string_view before = std::string_view(at.file->text).substr(0, at.offset);
  before.remove_prefix(before.rfind('\n') + 1);
  const std::size_t column = 1 + count_characters(before);
  before.remove_prefix(before.size() - std::min(before.size(), kMostBytesBeside));

  std::string_view after = std::string_view(at.file->text).substr(at.offset, kMostBytesBeside);
  after = after.substr(0, after.find_first_of("\r\n"));
  const std::size_t marked = std::max<std::size_t>(count_characters(after.substr(0, at.length)), 1);
  // A zero byte in a quoted token would end the message there.
  std::string printable(cause);
  std::ranges::replace(printable, '\0', ' ');
  return fmt::format("{0}:{1}:{2}: {3}\n{1:5} | {4}{5}\n      | {6}^{7}", at.file->name, at.line(),
                     column, printable, with_plain_spaces(before), with_plain_spaces(after),
                     std::string(count_characters(before), ' '), std::string(marked - 1, '~'));
}

void fail(const Location& at, std::string_view cause) {
  throw LocatedError(located(at, cause));
}

}  // namespace mchmc::detail::stan
