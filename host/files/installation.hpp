#pragma once

// Where mchmc's own files are. All are found from the library, so an installation may be moved.

#include <filesystem>

namespace mchmc::detail {

std::filesystem::path library_path();

/// The folder that holds the public headers. Throws RunError if they are gone.
std::filesystem::path include_folder();

}  // namespace mchmc::detail
