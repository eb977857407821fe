#pragma once

#include <string>

#include "cuda/specialised/placement.hpp"
#include "host/backend/compiled_density.hpp"

namespace mchmc::detail {

/// What stays the same for all kernels of a back end.
struct KernelJob {
  Precision precision;
  ChainSizes sizes;
  int target_dimension;
  int lanes;
  std::string density_type;
  std::string generated_text;  // of a DeviceProgram, if the density is one
};

/// The operations that have specialised kernels.
enum class KernelTask { kAdvance, kEvaluate, kReport };

std::string kernel_name(KernelTask task);

/// What may change in the course of a run, and then takes a kernel of its own.
struct KernelVariant {
  KernelTask task;
  PreconditionerKind preconditioner = PreconditionerKind::kNone;
  Sampler sampler = {};
  Kinetics kinetics = {};
  int gradients = 0;  // of a step
  bool is_tempered = false;

  bool operator==(const KernelVariant&) const = default;
};

/// A whole source for NVRTC, which includes nothing.
std::string kernel_source(const KernelJob& job, const KernelVariant& variant,
                          const Placement& placement);

}  // namespace mchmc::detail
