#pragma once

// The one table of options, which flags, job files and summaries all go through.

#include <string_view>
#include <variant>
#include <vector>

#include <mchmc/job.hpp>

namespace mchmc::detail {

template <class T>
using JobMember = std::optional<T> Job::*;

struct Option {
  std::string_view key;  // in a job file
  std::variant<JobMember<std::string>, JobMember<std::filesystem::path>, JobMember<std::int64_t>,
               JobMember<std::uint64_t>, JobMember<double>, JobMember<bool>>
      member;
  std::string_view group;
  std::string_view help;
  double least = 0;  // of a number
  double most = 0;
  std::vector<std::string_view> choices = {};  // of a word; empty for any

  /// step_size becomes --step-size.
  std::string flag() const;

  /// Sets the member from a user's words. Throws InputError, with `label` for the option's name.
  void parse(std::string_view text, std::string_view label, Job& job) const;

  /// Throws InputError if the member is set to a value out of range.
  void check(const Job& job, std::string_view label) const;
};

inline constexpr std::string_view kOutputGroup = "Output";

const std::vector<Option>& job_options();

/// Throws InputError, with the nearest known key, if there is no such option.
const Option& find_option(std::string_view key);

/// Throws InputError if the job sets an option that the command has no key for.
void require_only(const Job& job, const std::vector<std::string>& keys, std::string_view command);

/// Gives an option that is not set this value, and returns the option's.
template <class T, class Default>
const T& fill(std::optional<T>& member, const Default& value) {
  if (!member) {
    member = value;
  }
  return *member;
}

/// All files of --data, in their order.
std::vector<std::filesystem::path> data_files(const Job& job);

/// Those files as a message names them.
std::string data_label(const Job& job);

/// `base`, with every member that `overrides` sets taken from there. Data is replaced as a whole.
Job overridden(Job base, const Job& overrides);

}  // namespace mchmc::detail
