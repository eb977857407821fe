#pragma once

#include <mchmc/control.hpp>
#include <mchmc/errors.hpp>

namespace mchmc::detail {

/// A listener that passes progress on, and throws Cancelled when it is told to.
inline ProgressListener listener_for(const Control& control) {
  return [control](const Progress& progress) {
    if (control.on_progress) {
      control.on_progress(progress);
    }
    if (control.cancel != nullptr && *control.cancel) {
      throw Cancelled("the run was cancelled");
    }
  };
}

}  // namespace mchmc::detail
