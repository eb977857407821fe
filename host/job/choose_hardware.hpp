#pragma once

#include <mchmc/control.hpp>
#include <mchmc/job.hpp>
#include "host/ensemble/ensemble.hpp"

namespace mchmc::detail {

struct HardwareChoice {
  Hardware hardware;
  std::vector<std::string> notes = {};  // why it is slower than may have been expected
};

/// What becomes of a job that names the CUDA back end, where that cannot be used.
enum class WithoutCuda { kRefuse, kUseCpu };

/// Where the job's chains run. Throws InputError for options that do not go together.
HardwareChoice choose_hardware(const Job& job, const Target& target, const Control& control = {},
                               WithoutCuda without_cuda = WithoutCuda::kRefuse);

/// A tile of AVX-512 would be half empty with a field's few chains, and take twice their memory.
/// Then this names a narrower instruction set, unless the user has named one.
void fit_tiles_to_chains(const Job& job, const Target& target, int chains, Hardware& hardware);

}  // namespace mchmc::detail
