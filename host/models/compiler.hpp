#pragma once

// Compiling a model file, or generated code, with the user's compiler.

#include <filesystem>
#include <string>
#include <vector>

#include "host/backend/cpu/instruction_set.hpp"
#include "host/models/deadline.hpp"

namespace mchmc::detail {

/// $CXX or c++, our flags and $MCHMC_CXXFLAGS, without the files.
std::vector<std::string> compiler_command();

/// Builds the shared object, and returns the files that went into it, the system's headers aside.
/// Throws InputError if it does not compile, with the user's line first.
std::vector<std::filesystem::path> compile_object(const std::filesystem::path& model,
                                                  const std::filesystem::path& object,
                                                  Deadline& deadline);

/// $CXX or c++, with the flags for generated code.
std::vector<std::string> kernel_compiler_command(InstructionSet set);

/// Throws RunError if it fails.
void compile_kernels(std::vector<std::string> command, const std::filesystem::path& source,
                     const std::filesystem::path& object, Deadline& deadline);

}  // namespace mchmc::detail
