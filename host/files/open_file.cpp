#include "host/files/open_file.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/file.h>
#include <unistd.h>

#include <cerrno>
#include <fstream>
#include <system_error>
#include <utility>

#include <mchmc/errors.hpp>
#include "host/files/descriptors.hpp"
#include "host/files/output.hpp"

namespace mchmc::detail {

std::string read_whole(const std::filesystem::path& path) {
  std::error_code error;
  const std::uintmax_t size = std::filesystem::file_size(path, error);
  std::string bytes(error ? 0 : size, '\0');
  if (error || !std::ifstream(path, std::ios::binary).read(bytes.data(), std::ssize(bytes))) {
    throw InputError(fmt::format("cannot read {}", path.string()));
  }
  return bytes;
}

OpenFile::OpenFile(std::filesystem::path path)
    : path_(std::move(path)),
      descriptor_(
          clear_of_standard_streams(open(path_.c_str(), O_RDWR | O_CREAT | O_CLOEXEC, 0666))) {
  require(descriptor_ >= 0, "open");
}

OpenFile::~OpenFile() {
  close(descriptor_);
}

std::int64_t OpenFile::size() const {
  const std::int64_t end = lseek(descriptor_, 0, SEEK_END);
  require(end >= 0, "read");
  return end;
}

void OpenFile::read_at(std::int64_t offset, std::span<char> bytes) const {
  while (!bytes.empty()) {
    errno = ENODATA;  // if the file ends early
    const ssize_t count = pread(descriptor_, bytes.data(), bytes.size(), offset);
    require(count > 0 || errno == EINTR, "read");
    if (count > 0) {
      bytes = bytes.subspan(count);
      offset += count;
    }
  }
}

void OpenFile::write_at(std::int64_t offset, std::string_view bytes) {
  require(write_all(descriptor_, offset, bytes), "write");
}

void OpenFile::truncate(std::int64_t size) {
  require(ftruncate(descriptor_, size) == 0, "write");
}

void OpenFile::sync() {
  require(fsync(descriptor_) == 0, "write");
}

bool OpenFile::try_lock() {
  return flock(descriptor_, LOCK_EX | LOCK_NB) == 0 || errno != EWOULDBLOCK;
}

void OpenFile::require(bool succeeded, const char* action) const {
  if (!succeeded) {
    const std::string cause = std::generic_category().message(errno);
    throw RunError(fmt::format("cannot {} {}: {}", action, path_.string(), cause));
  }
}

}  // namespace mchmc::detail
