#include "host/checkpoint/checkpoint_file.hpp"

#include <fmt/format.h>

#include <algorithm>

#include <mchmc/errors.hpp>
#include <mchmc/version.hpp>
#include "host/checkpoint/migration.hpp"
#include "host/files/bytes.hpp"

namespace mchmc::detail {
namespace {

constexpr std::string_view kSignature = "mchmc checkpoint";
constexpr std::uint64_t kCheckpointFormat = 2;
constexpr std::size_t kPendingBytes = 1 << 20;

void append_whole(std::string& bytes, std::uint64_t number) {
  bytes += as_text(std::vector{number});
}

[[noreturn]] void reject_damaged(std::string_view cause) {
  throw InputError(fmt::format("the checkpoint is damaged: {}", cause));
}

std::string_view take(std::string_view& bytes, std::uint64_t count) {
  if (count > bytes.size()) {
    reject_damaged("it ends early");
  }
  const std::string_view taken = bytes.substr(0, count);
  bytes.remove_prefix(count);
  return taken;
}

std::uint64_t take_whole(std::string_view& bytes) {
  return decoded_at<std::uint64_t>(take(bytes, sizeof(std::uint64_t)).data());
}

}  // namespace

CheckpointWriter::CheckpointWriter(const std::optional<std::filesystem::path>& path)
    : pending_(kSignature), checksum_(checksum("")) {
  if (path) {
    file_.emplace(*path);
  }
  append_whole(pending_, kCheckpointFormat);
}

void CheckpointWriter::put_text(const std::string& name, std::string_view text) {
  put(name, 't', text);
}

void CheckpointWriter::exchange_numbers(const std::string& name, std::vector<double>& numbers) {
  const bool are_floats = std::all_of(numbers.begin(), numbers.end(), [](double number) {
    return static_cast<float>(number) == number || std::isnan(number);
  });
  put(name, are_floats ? 'f' : 'd', encoded(numbers, are_floats ? sizeof(float) : sizeof(double)));
}

void CheckpointWriter::put(const std::string& name, char type, std::string_view bytes) {
  if (!file_) {
    return;
  }
  append_whole(pending_, name.size());
  pending_ += name + type;
  append_whole(pending_, bytes.size());
  pending_ += bytes;
  if (pending_.size() > kPendingBytes) {
    flush();
  }
}

void CheckpointWriter::flush() {
  checksum_ = checksum(pending_, checksum_);
  file_->append(pending_);
  pending_.clear();
}

void CheckpointWriter::commit() {
  if (file_) {
    flush();
    file_->append(as_text(std::vector{checksum_}));
    file_->commit();
  }
}

CheckpointReader::CheckpointReader(std::string bytes) : bytes_(std::move(bytes)) {
  std::string_view rest = bytes_;
  if (take(rest, kSignature.size()) != kSignature) {
    reject_damaged("it does not begin as one does");
  }
  const std::uint64_t format = take_whole(rest);
  if (format < 1 || format > kCheckpointFormat) {
    throw InputError(
        fmt::format("the checkpoint has format {}, and this mchmc reads 1 to {}; unless it is "
                    "damaged, it needs a newer version",
                    format, kCheckpointFormat));
  }
  std::string_view body =
      take(rest, std::max(rest.size(), sizeof(std::uint64_t)) - sizeof(std::uint64_t));
  const std::string_view summed(bytes_.data(), bytes_.size() - rest.size());
  if (take_whole(rest) != checksum(summed)) {
    reject_damaged("its checksum is wrong");
  }
  while (!body.empty()) {
    const std::string_view name = take(body, take_whole(body));
    const char type = take(body, 1)[0];
    records_[std::string(name)] = {type, take(body, take_whole(body))};
  }
  if (format == 1) {
    migrate_from_format_1(records_);
  }
  if (!is_of_this_version()) {
    drop_private_records();
  }
}

bool CheckpointReader::is_of_this_version() const {
  return records_.contains("version") && text("version") == version();
}

std::string_view CheckpointReader::text(const std::string& name) const {
  return record(name, "t").bytes;
}

void CheckpointReader::exchange_numbers(const std::string& name, std::vector<double>& numbers) {
  const Record& found = record(name, "fd");
  numbers = decoded(found.bytes, found.type == 'f' ? sizeof(float) : sizeof(double));
}

bool CheckpointReader::has_records(const std::string& name) const {
  const std::string of_part = name + '.';
  const auto next = records_.lower_bound(of_part);
  return records_.contains(name) || (next != records_.end() && next->first.starts_with(of_part));
}

const Record& CheckpointReader::record(const std::string& name, std::string_view types) const {
  const auto found = records_.find(name);
  if (found == records_.end() || types.find(found->second.type) == std::string_view::npos) {
    reject_damaged(fmt::format("it lacks '{}'", name));
  }
  return found->second;
}

}  // namespace mchmc::detail
