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

  /// Such as Job::step_size, which is how errors name an option.
  std::string member_name() const;

  /// Such as "--chains (Job::chains)". A few errors keep this form, since programs that were
  /// written against 0.1.0 look for the flag in them.
  std::string flag_and_member() const;

  /// For a value that is out of its range.
  std::string label() const;

  /// Sets the member from a user's words. Throws InputError, with `label` for the option's name.
  void parse(std::string_view text, std::string_view label, Job& job) const;

  /// Throws InputError if the member is set to a value out of range.
  void check(const Job& job, std::string_view label) const;
};

inline constexpr std::string_view kOutputGroup = "Output";

const std::vector<Option>& job_options();

/// Throws InputError, with the nearest known key, if there is no such option.
const Option& find_option(std::string_view key);

/// The members of Job that hold numbers in memory. They are not options, and have no flags.
std::vector<std::string> keys_in_memory();

/// Throws InputError if the job sets a member whose name is not among the keys.
void require_only(const Job& job, const std::vector<std::string>& keys, std::string_view command);

/// Throws InputError if any option is out of its range.
void check_ranges(const Job& job);

/// In files, or in memory.
bool has_data(const Job& job);

/// The member that holds it, for a message.
const char* data_member(const Job& job);

/// All the job's data files, in their order.
std::vector<std::filesystem::path> data_files(const Job& job);

/// All its data, as a message names it.
std::string data_label(const Job& job);

/// `base`, with every member that `overrides` sets taken from there. Data files, data in
/// memory, starts and the number of draws are each replaced as a whole.
Job overridden(Job base, const Job& overrides);

}  // namespace mchmc::detail
