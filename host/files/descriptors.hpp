#pragma once

#include <fcntl.h>
#include <unistd.h>

#include <cerrno>

namespace mchmc::detail {

/// Takes a new descriptor, or -1, and moves it past those of the standard streams. A program that
/// has closed one of them would else print into our file. Returns -1 with errno set on failure.
inline int clear_of_standard_streams(int descriptor) {
  if (descriptor < 0 || descriptor > STDERR_FILENO) {
    return descriptor;
  }
  const int moved = fcntl(descriptor, F_DUPFD_CLOEXEC, STDERR_FILENO + 1);
  const int error = errno;
  close(descriptor);
  errno = error;
  return moved;
}

}  // namespace mchmc::detail
