#pragma once

// The standard streams, which may be closed, full, or a pipe whose reader has gone.

#include <fcntl.h>
#include <fmt/format.h>
#include <unistd.h>

#include <cstdio>
#include <string>
#include <utility>

namespace mchmc::cli {

/// Opens /dev/null in place of each closed stream, so that no file takes its descriptor. It is
/// opened for reading, so writing there still fails.
inline void reserve_standard_streams() {
  for (const int descriptor : {STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO}) {
    if (fcntl(descriptor, F_GETFD) < 0) {
      open("/dev/null", O_RDONLY);  // it takes the lowest descriptor that is free
    }
  }
}

inline bool is_stdout_closed() {
  return (fcntl(STDOUT_FILENO, F_GETFL) & O_ACCMODE) == O_RDONLY;
}

/// Unlike fmt::print, it does not throw. A failure shows in ferror().
template <class... Values>
void print_to(std::FILE* stream, fmt::format_string<Values...> format, Values&&... values) {
  const std::string text = fmt::format(format, std::forward<Values>(values)...);
  std::fwrite(text.data(), 1, text.size(), stream);
  std::fflush(stream);
}

}  // namespace mchmc::cli
