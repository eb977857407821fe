#include "host/files/output.hpp"

#include <gmock/gmock.h>
#include <sys/resource.h>

#include <csignal>
#include <iterator>

#include <mchmc/errors.hpp>
#include "host/files/csv_field.hpp"
#include "host/files/text.hpp"
#include "tests/support/scratch.hpp"

namespace mchmc::detail {
namespace {

using ::testing::HasSubstr;
using testing::ScratchFolder;
using ::testing::ThrowsMessage;

std::ptrdiff_t count_files(const std::filesystem::path& folder) {
  return std::distance(std::filesystem::directory_iterator(folder), {});
}

/// While it lives, writes beyond `bytes` fail as they do on a full disk.
class FileSizeLimit {
 public:
  explicit FileSizeLimit(rlim_t bytes) : old_handler_(std::signal(SIGXFSZ, SIG_IGN)) {
    getrlimit(RLIMIT_FSIZE, &old_limit_);
    const rlimit limit{bytes, old_limit_.rlim_max};
    setrlimit(RLIMIT_FSIZE, &limit);
  }

  ~FileSizeLimit() {
    setrlimit(RLIMIT_FSIZE, &old_limit_);
    std::signal(SIGXFSZ, old_handler_);
  }

 private:
  void (*old_handler_)(int);
  rlimit old_limit_{};
};

TEST(AtomicFile, ReplacesTheOldFileOnlyOnCommit) {
  const ScratchFolder folder;
  const std::filesystem::path path = folder.write("out", "old");
  const std::filesystem::perms usual = std::filesystem::status(path).permissions();
  AtomicFile file(path);
  file.append("ne");
  file.append("w");
  EXPECT_EQ(read_bytes(path), "old");
  file.commit();
  EXPECT_EQ(read_bytes(path), "new");
  EXPECT_EQ(std::filesystem::status(path).permissions(), usual);
  EXPECT_EQ(count_files(folder.path()), 1);
}

TEST(AtomicFile, LeavesNothingWithoutCommit) {
  const ScratchFolder folder;
  {
    AtomicFile abandoned(folder / "a");
    abandoned.append("a");
    write_file(folder / "b", "b");
  }
  EXPECT_EQ(read_bytes(folder / "b"), "b");
  EXPECT_EQ(count_files(folder.path()), 1);
}

TEST(AtomicFile, AFailedWriteSparesTheOldFile) {
  const ScratchFolder folder;
  AtomicFile file(folder.write("out", "old"));
  const auto overfill = [&] {
    const FileSizeLimit limit(4);
    file.append("too long");
  };
  EXPECT_THAT(overfill, ThrowsMessage<RunError>(HasSubstr("out: File too large")));
  EXPECT_THROW(file.commit(), RunError);
  EXPECT_EQ(read_bytes(folder / "out"), "old");
  EXPECT_EQ(count_files(folder.path()), 1);
}

TEST(WriteFile, NamesThePathThatItCannotWrite) {
  const ScratchFolder folder;
  EXPECT_THAT([&] { write_file(folder / "absent/out", "x"); },
              ThrowsMessage<RunError>(HasSubstr("absent/out: No such file")));
  prepare_folder(folder / "taken");
  EXPECT_THROW(write_file(folder / "taken", "x"), RunError);
  EXPECT_EQ(count_files(folder.path()), 1);
}

TEST(PrepareFolder, CreatesAnEmptyFolder) {
  const ScratchFolder folder;
  prepare_folder(folder / "a/b/");
  prepare_folder(folder / "a/b");
  EXPECT_EQ(count_files(folder / "a/b"), 0);
}

TEST(PrepareFolder, RefusesWhatItCannotWriteIn) {
  const ScratchFolder folder;
  EXPECT_THROW(prepare_folder(""), InputError);
  EXPECT_THROW(prepare_folder(folder.write("file", "x")), InputError);
  const auto prepare_on_full_disk = [&] {
    const FileSizeLimit limit(0);
    prepare_folder(folder.path());
  };
  EXPECT_THAT(prepare_on_full_disk, ThrowsMessage<InputError>(HasSubstr("cannot write in")));
}

TEST(CsvField, QuotesOnlyWhenNeeded) {
  EXPECT_EQ(csv_field("x[0]"), "x[0]");
  EXPECT_EQ(csv_field("x[0,1]"), "\"x[0,1]\"");
  EXPECT_EQ(csv_field("a\"b\n"), "\"a\"\"b\n\"");
}

}  // namespace
}  // namespace mchmc::detail
