#include "host/backend/gpu_signs.hpp"

#include "host/backend/environment.hpp"
#include "host/backend/gpu/cuda_module.hpp"

namespace mchmc::detail {

bool seems_to_have_gpu(const std::filesystem::path& root) {
  for (const char* file : {"dev/nvidiactl", "proc/driver/nvidia"}) {
    std::error_code ignored;
    if (std::filesystem::exists(root / file, ignored)) {
      return true;
    }
  }
  for (const char* name : {"CUDA_VISIBLE_DEVICES", "SLURM_JOB_GPUS", "SLURM_STEP_GPUS"}) {
    const std::string devices = environment(name);
    if (!devices.empty() && devices != "-1" && devices != "NoDevFiles") {
      return true;
    }
  }
  return cuda_module().has_driver();
}

}  // namespace mchmc::detail
