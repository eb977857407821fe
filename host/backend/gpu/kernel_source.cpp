#include "host/backend/gpu/kernel_source.hpp"

#include <fmt/format.h>

#include "cuda/device/threads.hpp"

namespace mchmc::detail {

/// The headers of specialised kernels and of all densities, which the build writes out.
extern const char kDevicePrelude[];

namespace {

// The bindings name every member, so that a new one cannot be forgotten.
std::string initialiser_of(const ChainSizes& sizes) {
  const auto& [dimension, reported, workspace, reports_position, watched, climb_memory] = sizes;
  return fmt::format("{{{}, {}, {}, {}, {}, {}}}", dimension, reported, workspace, reports_position,
                     watched, climb_memory);
}

std::string initialiser_of(const Placement& placement) {
  const auto& [is_held, saved, sums, stages_reported, home, workspace_rows, gradient, force, stage,
               workspace, shared_rows] = placement;
  return fmt::format("{{{}, {}, {}, {}, WorkspaceHome({}), {}, {}, {}, {}, {}, {}}}", is_held,
                     saved, sums, stages_reported, static_cast<int>(home), workspace_rows, gradient,
                     force, stage, workspace, shared_rows);
}

constexpr std::array kOperationTypes = {"Advance", "Evaluate", "Report"};

constexpr const char* kSourceForm = R"(#define MCHMC_SCALAR {scalar}
#define MCHMC_LANES {lanes}
{prelude}
namespace mchmc::detail {{
namespace generated {{
{generated}}}

struct ThisJob {{
  using Value = MCHMC_SCALAR;
  using Density = {density};
  static constexpr int kLanes = MCHMC_LANES;
  static constexpr int kTargetDimension = {target_dimension};
  static constexpr ChainSizes kSizes = {sizes};
  static constexpr Placement kPlacement = {placement};
  static constexpr auto kPreconditioner = PreconditionerKind({preconditioner});
  static constexpr auto kSampler = Sampler({sampler});
  static constexpr auto kKinetics = Kinetics({kinetics});
  static constexpr int kGradients = {gradients};
  static constexpr bool kIsTempered = {is_tempered};
}};

extern "C" __global__ void __launch_bounds__({threads}, 1)
    {name}(const EnsembleView<MCHMC_SCALAR> ensemble, const {operation} operation) {{
  apply_specialised<ThisJob>(ensemble, operation);
}}
}}
)";

}  // namespace

std::string kernel_name(KernelTask task) {
  constexpr std::array kVerbs = {"advance", "evaluate", "report"};
  return fmt::format("specialised_{}_kernel", kVerbs.at(static_cast<int>(task)));
}

std::string kernel_source(const KernelJob& job, const KernelVariant& variant,
                          const Placement& placement) {
  using fmt::arg;
  return fmt::format(
      fmt::runtime(kSourceForm),
      arg("scalar", job.precision == Precision::kFloat ? "float" : "double"),
      arg("lanes", job.lanes), arg("prelude", static_cast<const char*>(kDevicePrelude)),
      arg("generated", job.generated_text), arg("density", job.density_type),
      arg("target_dimension", job.target_dimension), arg("sizes", initialiser_of(job.sizes)),
      arg("placement", initialiser_of(placement)),
      arg("preconditioner", static_cast<int>(variant.preconditioner)),
      arg("sampler", static_cast<int>(variant.sampler)),
      arg("kinetics", static_cast<int>(variant.kinetics)), arg("gradients", variant.gradients),
      arg("is_tempered", variant.is_tempered),
      arg("threads", ThreadLayout{job.lanes}.threads_per_block()),
      arg("name", kernel_name(variant.task)),
      arg("operation", kOperationTypes.at(static_cast<int>(variant.task))));
}

}  // namespace mchmc::detail
