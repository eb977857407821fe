#pragma once

#include <string>

#include "host/checkpoint/checkpoint_file.hpp"
#include "host/job/plan.hpp"

namespace mchmc::detail {

/// Checksums of what a run must find unchanged when it resumes. Those that do not apply are empty.
struct Identity {
  std::string data_file;
  std::string model_file;
  std::string parameters;
  std::string program;  // what a model or its data became; only the same version can compare it

  static Identity of(const Plan& plan);
};

/// Throws InputError if the plan's data or model is not the checkpoint's.
void require_same_target(const CheckpointReader& checkpoint, const Plan& plan);

}  // namespace mchmc::detail
