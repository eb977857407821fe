#pragma once

// A program's text, places in it, and errors that point at one.

#include <string>
#include <string_view>

#include <mchmc/errors.hpp>

namespace mchmc::detail::stan {

struct SourceFile {
  std::string name;
  std::string text;
};

/// So many bytes of a file.
struct Location {
  const SourceFile* file = nullptr;
  int offset = 0;
  int length = 0;

  std::string_view text() const { return std::string_view(file->text).substr(offset, length); }
  int line() const;

  /// From here to the end of the other, if that is in the same file.
  Location through(const Location& last) const;
};

/// An error whose message has its place already.
class LocatedError : public InputError {
 public:
  using InputError::InputError;
};

/// The file, the line, the column and the cause; then the line itself, with a caret beneath.
std::string located(const Location& at, std::string_view cause);

[[noreturn]] void fail(const Location& at, std::string_view cause);

}  // namespace mchmc::detail::stan
