#pragma once

// Running a compiled model's function where it can do no harm.

#include <filesystem>

#include <mchmc/errors.hpp>
#include "host/models/deadline.hpp"
#include "targets/definition.hpp"

namespace mchmc::detail {

/// The loader refused an object, as when another kind of machine compiled it.
class LoadError : public RunError {
 public:
  using RunError::RunError;
};

/// Loads the object and traces its function, in a process of its own. However that fails, the
/// error begins with `label`, and is an InputError only if the model threw one.
TargetDefinition trace_object(const std::filesystem::path& object, const std::string& label,
                              const std::optional<NamedArrays>& data, Deadline& deadline);

}  // namespace mchmc::detail
