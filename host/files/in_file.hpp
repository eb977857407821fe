#pragma once

#include <filesystem>

#include <mchmc/errors.hpp>

namespace mchmc::detail {

/// Returns interpret(), and puts the file's name before any InputError that it throws.
template <class Interpret>
auto in_file(const std::filesystem::path& path, Interpret interpret) {
  try {
    return interpret();
  } catch (const InputError& error) {
    throw InputError(path.string() + ": " + error.what());
  }
}

}  // namespace mchmc::detail
