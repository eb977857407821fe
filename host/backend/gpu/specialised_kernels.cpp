#include "host/backend/gpu/specialised_kernels.hpp"

#include <algorithm>
#include <array>

#include "cuda/device/threads.hpp"
#include "host/backend/gpu/device.hpp"
#include "host/backend/state_memory.hpp"

namespace mchmc::detail {

Setbacks falling_back(const std::exception& cause) {
  const std::string reason = cause.what();
  return {"the general kernel ran, which is slower: " + reason.substr(0, reason.find('\n')), ""};
}

std::optional<std::string> obstacle_to_compiling(int device, KeepBytes keep) {
  try {
    select_device(device);
    const LoadedKernel trial(R"(extern "C" __global__ void trial() {})", "trial",
                             size_of_device(device).capability, 0, keep);
  } catch (const RunError& error) {
    return error.what();
  }
  return std::nullopt;
}

template <class T>
SpecialisedKernels<T>::SpecialisedKernels(const BackendSetup& setup, int lanes,
                                          const DeviceSize& device, KeepBytes keep)
    : job_{.precision = setup.hardware.precision,
           .sizes = setup.layout.sizes,
           .target_dimension = setup.target.dimension,
           .lanes = lanes,
           .density_type = setup.density.cuda.value().type_name,
           .generated_text = {}},
      device_(device),
      keep_(keep),
      may_fall_back_(setup.hardware.may_leave_engine) {
  if (setup.target.is_traced) {
    program_ = setup.density.device_program(setup.target, lanes, job_.precision);
    job_.density_type = "generated::Generated";
    job_.generated_text = std::move(program_->text);
  }
  const DensityNeeds needs = {program_ ? program_->workspace : setup.target.workspace,
                              setup.target.cost.operations};
  placement_ = place_chain(job_.sizes, needs, job_.precision, lanes, device);
}

template <class T>
std::size_t SpecialisedKernels<T>::scratch_size(const EnsembleView<T>& view) const {
  const StateTable<T> scratch = {nullptr, placement_.workspace_rows, view.state.chains,
                                 view.state.tile_width};
  return placement_.workspace_home == WorkspaceHome::kScratch ? scratch.size() : 0;
}

template <class T>
std::vector<MemoryUse> SpecialisedKernels<T>::memory(const EnsembleView<T>& view) const {
  const std::size_t data =
      program_ ? program_->reals.size() * sizeof(T) + program_->integers.size() * sizeof(int) : 0;
  return {{"the compiled kernel's intermediate values",
           static_cast<double>(scratch_size(view) * sizeof(T)), kFewerChains},
          {"the compiled kernel's copy of the data", static_cast<double>(data), ""}};
}

template <class T>
std::optional<KernelVariant> SpecialisedKernels<T>::variant_for(const EnsembleView<T>& view,
                                                                const Operation& operation) const {
  const bool is_tempered = view.constants.tempering != nullptr;
  if (const auto* advance = std::get_if<Advance>(&operation)) {
    KernelVariant variant = {.task = KernelTask::kAdvance, .is_tempered = is_tempered};
    variant.preconditioner = view.constants.preconditioner.kind;
    variant.sampler = advance->pace.sampler;
    variant.kinetics = advance->hamiltonian.kinetics();
    variant.gradients = advance->splitting.gradients;
    return variant;
  }
  if (job_.generated_text.empty()) {
    return std::nullopt;
  }
  if (std::holds_alternative<Evaluate>(operation)) {
    return KernelVariant{.task = KernelTask::kEvaluate, .is_tempered = is_tempered};
  }
  // The interpreter takes so few rows at a time that most of a block would idle.
  if (std::holds_alternative<Report>(operation) && ThreadLayout{job_.lanes}.is_block()) {
    return KernelVariant{KernelTask::kReport};
  }
  return std::nullopt;
}

template <class T>
auto SpecialisedKernels<T>::entry_for(const KernelVariant& variant) -> const Entry& {
  const auto known = std::ranges::find(entries_, variant, &Entry::variant);
  if (known != entries_.end()) {
    return *known;
  }
  Entry entry = {variant, std::nullopt};
  Placement placement = placement_;
  placement.is_held = placement.is_held && variant.task == KernelTask::kAdvance;
  try {
    entry.kernel.emplace(kernel_source(job_, variant, placement), kernel_name(variant.task).c_str(),
                         device_.capability,
                         shared_bytes_of_block(placement, job_.precision, job_.lanes), keep_);
    if (!entry.kernel->cache_trouble().empty()) {
      setbacks_.add(
          {"", "the compiled kernels could not be kept, so the next run compiles them again: " +
                   entry.kernel->cache_trouble()});
    }
  } catch (const RunError& error) {
    if (!may_fall_back_) {
      throw;
    }
    setbacks_.add(falling_back(error));
  }
  return entries_.emplace_back(std::move(entry));
}

template <class T>
void SpecialisedKernels<T>::adopt_settings(std::span<const double> reals) {
  if (program_) {
    for (const auto& [place, setting] : program_->settings) {
      program_->reals[place] = reals[setting];
    }
    is_uploaded_ = false;
  }
}

template <class T>
bool SpecialisedKernels<T>::launch(EnsembleView<T> view, const Operation& operation,
                                   cudaStream_t stream) {
  const std::optional<KernelVariant> variant = variant_for(view, operation);
  const Entry* entry = variant ? &entry_for(*variant) : nullptr;
  if (entry == nullptr || !entry->kernel) {
    return false;
  }
  if (program_ && !is_uploaded_) {
    reals_.upload(std::vector<T>(program_->reals.begin(), program_->reals.end()), stream);
    integers_.upload(program_->integers, stream);
    is_uploaded_ = true;
    if (program_->settings.empty()) {
      program_.reset();
    }
  }
  if (!job_.generated_text.empty()) {
    view.constants.target.reals = reals_.data();
    view.constants.target.integers = integers_.data();
  }
  view.scratch = scratch_.reserve(scratch_size(view));

  const ThreadLayout threads = {job_.lanes};
  std::visit(
      [&](auto chosen) {
        std::array<void*, 2> arguments = {&view, &chosen};
        entry->kernel->launch(threads.blocks_for(view.state.tiles()), threads.threads_per_block(),
                              arguments, stream);
      },
      operation);
  return true;
}

template class SpecialisedKernels<float>;
template class SpecialisedKernels<double>;

}  // namespace mchmc::detail
