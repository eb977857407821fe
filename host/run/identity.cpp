#include "host/run/identity.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <set>

#include <mchmc/errors.hpp>
#include "host/files/bytes.hpp"
#include "host/files/open_file.hpp"
#include "host/job/options.hpp"
#include "host/models/model_file.hpp"

namespace mchmc::detail {
namespace {

/// A pipe can be read only once, and has none.
std::string checksum_of_file(const std::filesystem::path& path) {
  return std::filesystem::is_regular_file(path) ? std::to_string(checksum(read_whole(path))) : "";
}

/// None if any file is a pipe. Their order matters only through the program.
std::string checksum_of_data(const Job& job) {
  std::multiset<std::string> checksums;
  for (const std::filesystem::path& file : data_files(job)) {
    checksums.insert(checksum_of_file(file));
  }
  for (const auto& [name, array] : job.data_arrays) {
    std::uint64_t sum = checksum(as_text(array.shape), checksum(name));
    for (const std::string& word : array.words) {
      sum = checksum(word + '\n', sum);
    }
    checksums.insert(std::to_string(checksum(as_text(array.values), sum)));
  }
  return checksums.contains("") ? "" : fmt::format("{}", fmt::join(checksums, " "));
}

}  // namespace

Identity Identity::of(const Plan& plan) {
  const Job& job = *plan.asked;
  const TargetDefinition& target = plan.definition();
  const bool is_file = job.target && is_model_file(*job.target);
  std::uint64_t names =
      checksum(fmt::format("{} {}", is_file ? "" : job.target.value_or(""), target.dimension));
  const EntryNames entries = names_with_generated(target);
  for (std::size_t i = 0; i < entries.size(); ++i) {
    names = checksum(entries[i] + '\n', names);
  }
  // As floats, since another machine's logarithm may differ in the last bit.
  std::uint64_t program =
      checksum(encoded(target.reals, sizeof(float)), checksum(as_text(target.integers)));
  if (target.generated.count() > 0) {
    const HostProgram& generating = target.generated.program;
    program = checksum(as_text(generating.integers), program);
    program = checksum(encoded(generating.reals, sizeof(float)), program);
  }
  std::string model_file = is_file ? checksum_of_file(*job.target) : "";
  for (const std::string& included : target.included_files) {
    model_file += ' ' + checksum_of_file(included);
  }
  return {.data_file = checksum_of_data(job),
          .model_file = model_file,
          .parameters = std::to_string(names),
          .program = target.is_traced || target.has_data ? std::to_string(program) : ""};
}

void require_same_target(const CheckpointReader& checkpoint, const Plan& plan) {
  const Identity now = Identity::of(plan);
  const std::string_view data_file = checkpoint.text("data_file");
  const bool has_piped_data = plan.asked->data && (data_file.empty() || now.data_file.empty());
  if (!has_piped_data && data_file != now.data_file) {
    throw InputError(
        fmt::format("the data has changed since the run began: {}", data_label(*plan.asked)));
  }
  if (checkpoint.text("model_file") != now.model_file ||
      checkpoint.text("parameters") != now.parameters ||
      (checkpoint.is_of_this_version() && checkpoint.text("program") != now.program)) {
    throw InputError(fmt::format("the {} has changed since the run began: {}",
                                 has_piped_data ? "data or the model" : "model",
                                 plan.asked->target.value_or("the density")));
  }
}

}  // namespace mchmc::detail
