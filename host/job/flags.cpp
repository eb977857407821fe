#include "host/job/flags.hpp"

#include <algorithm>

#include "host/job/options.hpp"

namespace mchmc::detail {
namespace {

constexpr std::string_view kMemberPrefix = "Job::";
constexpr std::string_view kAssignment = " = ";

/// Takes ` = "word"` or ` = ` from the front of the text, and returns what follows a flag instead.
std::string take_assignment(std::string_view& text) {
  if (!text.starts_with(kAssignment)) {
    return "";
  }
  text.remove_prefix(kAssignment.size());
  const std::size_t closing = text.find('"', 1);
  if (!text.starts_with('"') || closing == std::string_view::npos) {
    return " ";
  }
  const std::string word(text.substr(1, closing - 1));
  text.remove_prefix(closing + 1);
  return ' ' + word;
}

}  // namespace

std::string members_as_flags(std::string_view message) {
  std::string result;
  for (std::size_t first = message.find(kMemberPrefix); first != std::string_view::npos;
       first = message.find(kMemberPrefix)) {
    result += message.substr(0, first);
    message.remove_prefix(first + kMemberPrefix.size());
    const std::string_view key =
        message.substr(0, message.find_first_not_of("abcdefghijklmnopqrstuvwxyz_"));
    const auto option = std::ranges::find(job_options(), key, &Option::key);
    if (option == job_options().end()) {
      result += kMemberPrefix;
      continue;
    }
    message.remove_prefix(key.size());
    if (result.ends_with(option->flag() + " (") && message.starts_with(')')) {
      // The flag is there already: see Option::flag_and_member().
      result.erase(result.rfind(" ("));
      message.remove_prefix(1);
    } else {
      result += option->flag() + take_assignment(message);
    }
  }
  result += message;

  // The members of TableOptions are single words, and are all flags of `mchmc summary`.
  constexpr std::string_view kTablePrefix = "TableOptions::";
  if (result.starts_with(kTablePrefix)) {
    result.replace(0, kTablePrefix.size(), "--");
  }
  return result;
}

}  // namespace mchmc::detail
