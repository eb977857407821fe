#pragma once

#include <filesystem>
#include <string_view>

#include <mchmc/errors.hpp>

namespace mchmc::detail {

/// Returns interpret(), and puts the file's name before any InputError that lacks it.
template <class Interpret>
auto in_file(const std::filesystem::path& path, Interpret interpret) {
  try {
    return interpret();
  } catch (const InputError& error) {
    const std::string_view message = error.what();
    for (const char separator : {':', ',', '/'}) {
      if (message.starts_with(path.string() + separator)) {
        throw;
      }
    }
    throw InputError(path.string() + ": " + error.what());
  }
}

}  // namespace mchmc::detail
