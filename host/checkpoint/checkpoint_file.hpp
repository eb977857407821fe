#pragma once

// The checkpoint as a file. docs/batch-runs.md gives its format.

#include <filesystem>

#include "host/checkpoint/archive.hpp"
#include "host/checkpoint/records.hpp"
#include "host/files/output.hpp"

namespace mchmc::detail {

class CheckpointWriter final : public Archive {
 public:
  /// With no path it writes nothing, as for a process that only contributes its chains.
  explicit CheckpointWriter(const std::optional<std::filesystem::path>& path);

  bool is_loading() const override { return false; }
  void put_text(const std::string& name, std::string_view text);

  /// Until then, the file that was there stays whole.
  void commit();

 private:
  void exchange_numbers(const std::string& name, std::vector<double>& numbers) override;
  void put(const std::string& name, char type, std::string_view bytes);
  void flush();

  std::optional<AtomicFile> file_;
  std::string pending_;
  std::uint64_t checksum_;
};

/// Every failure throws InputError.
class CheckpointReader final : public Archive {
 public:
  /// It checks the format and the checksum, and brings an older format up to date. It leaves out
  /// the private records of another version.
  explicit CheckpointReader(std::string bytes);
  CheckpointReader(const CheckpointReader&) = delete;
  CheckpointReader& operator=(const CheckpointReader&) = delete;

  bool is_loading() const override { return true; }
  std::string_view text(const std::string& name) const;
  bool has_records(const std::string& name) const override;

  bool is_of_this_version() const;

  /// Leaves out the private records, as if another version had written them.
  void drop_private_records() { extract_records(records_, kPrivateRecords); }

 private:
  void exchange_numbers(const std::string& name, std::vector<double>& numbers) override;
  const Record& record(const std::string& name, std::string_view types) const;

  std::string bytes_;
  Records records_;
};

}  // namespace mchmc::detail
