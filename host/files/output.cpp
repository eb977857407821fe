#include "host/files/output.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <unistd.h>

#include <cerrno>
#include <cstdio>
#include <system_error>
#include <utility>

#include <mchmc/errors.hpp>
#include "host/files/descriptors.hpp"

namespace mchmc::detail {
namespace {

constexpr std::string_view kTemporaryPrefix = ".mchmc-";

/// Creates a hidden file in `folder` and returns its descriptor, or -1 with errno set.
/// Unlike mkstemp, it leaves the permissions to the user's umask.
int create_temporary(const std::filesystem::path& folder, std::filesystem::path& temporary) {
  for (int attempt = 0;; ++attempt) {
    temporary = folder / fmt::format("{}{}-{}.tmp", kTemporaryPrefix, getpid(), attempt);
    const int descriptor = open(temporary.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
    if (descriptor >= 0 || errno != EEXIST) {
      return clear_of_standard_streams(descriptor);
    }
  }
}

/// Makes a rename survive a power cut. Returns false with errno set if the disk fails.
bool sync_folder(const std::filesystem::path& folder) {
  const int descriptor = open((folder / ".").c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC);
  if (descriptor < 0) {
    return errno == EACCES;  // a folder may be writable without being readable
  }
  const int error = fsync(descriptor) == 0 ? 0 : errno;
  close(descriptor);
  errno = error;
  return error == 0 || error == EINVAL;  // some file systems cannot sync a folder
}

}  // namespace

AtomicFile::AtomicFile(std::filesystem::path path) : path_(std::move(path)) {
  descriptor_ = create_temporary(path_.parent_path(), temporary_);
  if (descriptor_ < 0) {
    temporary_.clear();
    fail();
  }
}

AtomicFile::~AtomicFile() {
  discard();
}

void AtomicFile::append(std::string_view bytes) {
  write_at(appended_, bytes);
  appended_ += std::ssize(bytes);
}

void AtomicFile::write_at(std::int64_t offset, std::string_view bytes) {
  if (!write_all(descriptor_, offset, bytes)) {
    fail();
  }
}

void AtomicFile::commit() {
  if (fsync(descriptor_) != 0 || close(std::exchange(descriptor_, -1)) != 0 ||
      std::rename(temporary_.c_str(), path_.c_str()) != 0) {
    fail();
  }
  temporary_.clear();
  if (!sync_folder(path_.parent_path())) {
    fail();
  }
}

void AtomicFile::discard() noexcept {
  if (descriptor_ >= 0) {
    close(std::exchange(descriptor_, -1));
  }
  if (!temporary_.empty()) {
    unlink(temporary_.c_str());
    temporary_.clear();
  }
}

void AtomicFile::fail() {
  const std::string cause = std::generic_category().message(errno);
  discard();  // so that a file with a gap can never be committed
  throw RunError(fmt::format("cannot write {}: {}", path_.string(), cause));
}

bool write_all(int descriptor, std::int64_t offset, std::string_view bytes) {
  while (!bytes.empty()) {
    const ssize_t written = pwrite(descriptor, bytes.data(), bytes.size(), offset);
    if (written >= 0) {
      bytes.remove_prefix(written);
      offset += written;
    } else if (errno != EINTR) {
      return false;
    }
  }
  return true;
}

void remove_temporaries(const std::filesystem::path& folder) {
  std::error_code ignored;
  for (const auto& entry : std::filesystem::directory_iterator(folder, ignored)) {
    const std::string name = entry.path().filename();
    if (name.starts_with(kTemporaryPrefix) && name.ends_with(".tmp")) {
      std::filesystem::remove(entry.path(), ignored);
    }
  }
}

void write_file(const std::filesystem::path& path, std::string_view contents) {
  AtomicFile file(path);
  file.append(contents);
  file.commit();
}

void prepare_folder(const std::filesystem::path& folder) {
  if (folder.empty()) {
    throw InputError("the name of the output folder is empty");
  }
  std::error_code error;
  std::filesystem::create_directories(folder, error);
  if (error) {
    throw InputError(
        fmt::format("cannot create the folder {}: {}", folder.string(), error.message()));
  }
  std::filesystem::path trial;
  const int descriptor = create_temporary(folder, trial);
  if (descriptor < 0 || write(descriptor, "\n", 1) < 0) {
    error.assign(errno, std::generic_category());
  }
  if (descriptor >= 0) {
    close(descriptor);
    unlink(trial.c_str());
  }
  if (error) {
    throw InputError(
        fmt::format("cannot write in the folder {}: {}", folder.string(), error.message()));
  }
}

}  // namespace mchmc::detail
