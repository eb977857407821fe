// libFuzzer's entry point for the reader that MCHMC_FUZZ names. It must read, or throw InputError.

#include <sys/mman.h>
#include <unistd.h>

#include <cstdlib>
#include <fstream>

#include <mchmc/errors.hpp>
#include "host/files/bytes.hpp"
#include "host/files/json.hpp"
#include "host/files/npy.hpp"
#include "host/files/table.hpp"
#include "host/run/saved_run.hpp"

namespace mchmc::detail {
namespace {

std::filesystem::path file_of(std::string_view bytes) {
  static const std::string path = "/proc/self/fd/" + std::to_string(memfd_create("input", 0));
  std::ofstream(path, std::ios::binary) << bytes;
  return path;
}

void require_finite_rectangle(const NumberTable& table) {
  const auto is_finite = [](double value) { return std::isfinite(value); };
  if (std::ssize(table.values) != std::int64_t{table.rows} * table.columns ||
      !std::all_of(table.values.begin(), table.values.end(), is_finite)) {
    std::abort();
  }
}

void read_as(std::string_view reader, std::string bytes) {
  if (reader == "table") {
    require_finite_rectangle(read_number_table(file_of(bytes)));
  } else if (reader == "npy") {
    require_finite_rectangle(read_npy_table(file_of(bytes)));
  } else if (reader == "npz") {
    read_npz(file_of(bytes));
  } else if (reader == "columns") {
    read_named_columns(file_of(bytes));
  } else if (reader == "json") {
    read_named_arrays(file_of(bytes));
  } else {
    // No mutation would get past the checksum, and none should ask for a large run.
    bytes += as_text(std::vector{checksum(bytes)});
    load_run(file_of(bytes), {.target = "banana", .chains = 2, .backend = "cpu"}, {}, {});
  }
}

}  // namespace
}  // namespace mchmc::detail

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer's name
extern "C" int LLVMFuzzerTestOneInput(const char* data, std::size_t size) {
  const char* reader = std::getenv("MCHMC_FUZZ");
  try {
    mchmc::detail::read_as(reader == nullptr ? "table" : reader, {data, size});
  } catch (const mchmc::InputError&) {
    return 0;
  }
  return 0;
}
