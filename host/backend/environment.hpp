#pragma once

#include <cstdlib>
#include <optional>
#include <string>

namespace mchmc::detail {

/// Empty if the variable is not set.
inline std::string environment(const char* name) {
  const char* value = std::getenv(name);
  return value == nullptr ? "" : value;
}

/// The positive number with which a variable begins, as Slurm's "16(x2)" does.
inline std::optional<double> positive_in_environment(const char* name) {
  const auto number = static_cast<double>(std::strtoll(environment(name).c_str(), nullptr, 10));
  return number > 0 ? std::optional(number) : std::nullopt;
}

}  // namespace mchmc::detail
