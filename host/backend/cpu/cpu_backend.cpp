#include "host/backend/cpu/cpu_backend.hpp"

#include <fmt/format.h>
#include <omp.h>

#include <algorithm>
#include <cstdlib>

#include <mchmc/errors.hpp>
#include "host/backend/cores.hpp"
#include "host/backend/cpu/tile_kernels.hpp"
#include "host/backend/cpu/transpose.hpp"
#include "host/backend/cpu/zeroed_array.hpp"
#include "host/backend/environment.hpp"
#include "host/backend/state_memory.hpp"

namespace mchmc::detail {
namespace {

/// The least work that threads share, in arithmetic operations on packs. Below some tens of
/// microseconds, waking threads costs more than they save, and far more on a busy machine.
constexpr double kLeastSharedWork = 2e4;

const ByPrecision<TileKernels>& kernels_for([[maybe_unused]] InstructionSet set) {
#ifdef __x86_64__
  if (set == InstructionSet::kAvx512) {
    return CompiledTileKernels<InstructionSet::kAvx512>::kKernels;
  }
  if (set == InstructionSet::kAvx2) {
    return CompiledTileKernels<InstructionSet::kAvx2>::kKernels;
  }
#endif
  return CompiledTileKernels<InstructionSet::kBaseline>::kKernels;
}

InstructionSet instruction_set_for(const BackendSetup& setup) {
  return choose_instruction_set(setup.hardware, setup.density);
}

/// The values of a worker's scratch, which is as wide as a tile.
std::size_t scratch_size(const BackendSetup& setup, int tile_width) {
  return std::size_t{1} * tile_width * (setup.target.workspace - setup.layout.workspace.count);
}

template <class T>
EnsembleView<T> view_for(const BackendSetup& setup) {
  const auto& kernels = std::get<TileKernels<T>>(kernels_for(instruction_set_for(setup)));
  return unbound_view<T>(setup, kernels.tile_width);
}

template <class T>
class CpuBackend final : public Backend {
 public:
  CpuBackend(const BackendSetup& setup, InstructionSet set)
      : set_(set),
        kernels_(std::get<TileKernels<T>>(kernels_for(set))),
        density_(std::get<CpuDensity<T>>(setup.density.cpu[static_cast<int>(set)])),
        view_(view_for<T>(setup)),
        threads_(cpu_threads(setup)),
        cost_(setup.target.cost),
        make_loops_(setup.density.kernels),
        integers_(setup.target.integers),
        watched_(setup.watched.begin(), setup.watched.end()) {
    require_memory(cpu_memory(setup, 1),
                   host_memory(setup.hardware.processes_on_machine, threads_));
    state_ = ZeroedArray<T>(view_.state.size());
    view_.state.first = state_.data();
    view_.constants.target.integers = integers_.data();
    view_.constants.watched = watched_.empty() ? nullptr : watched_.data();
    for (int thread = 0; thread < threads_; ++thread) {
      scratch_.emplace_back(scratch_size(setup, kernels_.tile_width));
    }
    if (setup.hardware.engine == Engine::kCompiled && setup.density.kernels) {
      use_generated_code();
    }
  }

  void use_generated_code() override {
    loops_ = make_loops_(kIsFloat<T> ? Precision::kFloat : Precision::kDouble, set_, nullptr);
    view_.constants.target.kernels = loops_.get();
  }

  void apply(const Operation& operation) override {
    for_each_task(view_.state.tiles(), is_worth_threads(operation), [&](int tile, int thread) {
      EnsembleView<T> view = view_;
      view.histograms = histograms_.empty() ? nullptr : histograms_[thread].data();
      view.scratch = scratch_[thread].data();
      kernels_.apply(view, density_, operation, tile);
    });
  }

  void wait() override {}

  void share(Shared array, std::span<const double> values) override {
    std::vector<T>& stored = shared_[static_cast<int>(array)];
    stored = stored_form(view_, array, values);
    bind(view_, array, stored.data(), stored.size());
  }

  // Threads share out the products, never the chains, so their number cannot change a sum.
  std::vector<double> sum(std::span<const Product> products, const Filter& filter) override {
    constexpr int kBatch = TileKernels<T>::kMaxProducts;
    const int count = static_cast<int>(products.size());
    std::vector<double> totals(count);
    const bool is_large = static_cast<double>(count) * view_.state.tiles() > kLeastSharedWork;
    for_each_task((count + kBatch - 1) / kBatch, is_large, [&](int batch, int /*thread*/) {
      const int first = batch * kBatch;
      kernels_.sum(view_.state, &products[first], std::min(kBatch, count - first), filter,
                   &totals[first]);
    });
    return totals;
  }

  std::vector<double> read(std::span<const int> rows, std::span<const int> chains) override {
    std::vector<double> values;
    values.reserve(rows.size() * chains.size());
    for (const int chain : chains) {
      const Vector<T> column = column_of(chain);
      for (const int row : rows) {
        values.push_back(column[row]);
      }
    }
    return values;
  }

  void write(Rows rows, std::span<const double> values) override { set(rows, values.data()); }

  void* allocate(std::size_t bytes) override {
    return allocations_.emplace_back(bytes / sizeof(T) + 1).data();
  }

  void copy_out(Rows rows, void* values) override {
    for_each_tile(rows, [&](int first_chain, int chains) {
      T* lines = static_cast<T*>(values) + std::int64_t{first_chain} * rows.count;
      transpose(&view_.state.at(rows.first, first_chain), rows.count, chains, kernels_.tile_width,
                lines, rows.count);
    });
  }

  void copy_in(Rows rows, const void* values) override { set(rows, static_cast<const T*>(values)); }

  CUstream_st* stream() const override { return nullptr; }

  void set_histograms(std::span<const Count> counts) override {
    histograms_.assign(threads_, std::vector<Count>(histogram_size(view_.layout)));
    std::copy(counts.begin(), counts.end(), histograms_[0].begin());
  }

  std::vector<Count> histograms() override {
    std::vector<Count> total(histogram_size(view_.layout));
    for (const std::vector<Count>& counts : histograms_) {
      std::transform(counts.begin(), counts.end(), total.begin(), total.begin(), std::plus());
    }
    return total;
  }

  std::string description() const override {
    return fmt::format("cpu ({}, {} thread{})", name_of(set_), threads_, threads_ == 1 ? "" : "s");
  }

 private:
  bool is_worth_threads(const Operation& operation) const {
    const auto* advance = std::get_if<Advance>(&operation);
    const double gradients =
        advance != nullptr ? 1.0 * advance->steps * advance->splitting.gradients : 1;
    const double work_per_gradient = view_.state.row_count + cost_.operations;
    return gradients * work_per_gradient * view_.state.tiles() > kLeastSharedWork;
  }

  template <class Given>
  void set(Rows rows, const Given* values) {
    const int width = kernels_.tile_width;
    for_each_tile(rows, [&](int first_chain, int chains) {
      const Given* lines = values + std::int64_t{first_chain} * rows.count;
      T* tile = &view_.state.at(rows.first, first_chain);
      transpose(lines, chains, rows.count, rows.count, tile, width);
      // The lanes that fill up the last tile copy the last chain, so that they stay finite too.
      for (std::int64_t row = 0; chains < width && row < rows.count; ++row) {
        std::fill_n(tile + row * width + chains, width - chains, tile[row * width + chains - 1]);
      }
    });
  }

  /// Calls work(task, thread). Even a team of one thread costs OpenMP a system call.
  template <class Work>
  void for_each_task(int tasks, bool is_shared, Work work) const {
    if (threads_ == 1 || !is_shared) {
      for (int task = 0; task < tasks; ++task) {
        work(task, 0);
      }
      return;
    }
#pragma omp parallel for num_threads(threads_) schedule(guided)
    for (int task = 0; task < tasks; ++task) {
      work(task, omp_get_thread_num());
    }
  }

  /// Calls copy(first chain, chains), for a copy of these rows.
  template <class Copy>
  void for_each_tile(Rows rows, Copy copy) const {
    const int width = kernels_.tile_width;
    const int chains = view_.state.chains;
    const bool is_large = static_cast<double>(rows.count) * chains > kLeastSharedWork;
    for_each_task(rows.count == 0 ? 0 : view_.state.tiles(), is_large,
                  [&](int tile, int /*thread*/) {
                    copy(tile * width, std::min(width, chains - tile * width));
                  });
  }

  Vector<T> column_of(int chain) const {
    return {&view_.state.at(0, chain), kernels_.tile_width};
  }

  InstructionSet set_;
  TileKernels<T> kernels_;
  CpuDensity<T> density_;
  EnsembleView<T> view_;
  int threads_;
  Cost cost_;
  ZeroedArray<T> state_;
  std::vector<ZeroedArray<T>> scratch_;  // one for each thread
  KernelMaker make_loops_;
  std::shared_ptr<const LoopKernel> loops_;
  std::vector<int> integers_;
  std::vector<int> watched_;
  std::vector<std::vector<T>> allocations_;
  std::vector<std::vector<Count>> histograms_;  // one copy for each thread
  std::array<std::vector<T>, static_cast<int>(Shared::kCount)> shared_;
};

}  // namespace

InstructionSet choose_instruction_set(const Hardware& hardware, const CompiledDensity& density) {
  std::string wanted = environment("MCHMC_ISA");
  if (hardware.instruction_set) {
    wanted = name_of(*hardware.instruction_set);
  }
  std::string usable;
  for (auto set = kInstructionSets.rbegin(); set != kInstructionSets.rend(); ++set) {
    const auto& entries = std::get<0>(density.cpu[static_cast<int>(*set)]);
    if (entries.log_density == nullptr || !runs_here(*set)) {
      continue;
    }
    if (wanted.empty() || wanted == name_of(*set)) {
      return *set;
    }
    usable += fmt::format(" {}", name_of(*set));
  }
  throw InputError(fmt::format("MCHMC_ISA is '{}', but this CPU can run only:{}", wanted, usable));
}

int tile_width_of(Precision precision, InstructionSet set) {
  const auto& [in_float, in_double] = kernels_for(set);
  return precision == Precision::kFloat ? in_float.tile_width : in_double.tile_width;
}

const void* library_functions_of(Precision precision, InstructionSet set) {
  const auto& [in_float, in_double] = kernels_for(set);
  return precision == Precision::kFloat ? static_cast<const void*>(&in_float.functions)
                                        : &in_double.functions;
}

int cpu_threads(const BackendSetup& setup) {
  const int tiles = setup.hardware.precision == Precision::kFloat
                        ? view_for<float>(setup).state.tiles()
                        : view_for<double>(setup).state.tiles();
  return std::min(setup.hardware.threads > 0 ? setup.hardware.threads : default_threads(), tiles);
}

std::vector<MemoryUse> cpu_memory(const BackendSetup& setup, int histogram_copies) {
  std::vector<MemoryUse> uses = setup.hardware.precision == Precision::kFloat
                                    ? state_memory(view_for<float>(setup))
                                    : state_memory(view_for<double>(setup));
  const int threads = cpu_threads(setup);
  const std::size_t scratch_bytes =
      sizeof(float) * scratch_size(setup, view_for<float>(setup).state.tile_width);
  uses.push_back(
      {"the model's intermediate values", 1.0 * threads * static_cast<double>(scratch_bytes),
       threads > 1 ? "use fewer Job::threads" : "give the model fewer or smaller expressions"});
  uses.push_back(histogram_memory(setup.layout, threads + histogram_copies));
  if (threads > 1) {
    uses.back().remedy = "use fewer Job::threads, since each has its own histograms";
  }
  return uses;
}

std::unique_ptr<Backend> make_cpu_backend(const BackendSetup& setup) {
  const InstructionSet set = instruction_set_for(setup);
  if (setup.hardware.precision == Precision::kFloat) {
    return std::make_unique<CpuBackend<float>>(setup, set);
  }
  return std::make_unique<CpuBackend<double>>(setup, set);
}

}  // namespace mchmc::detail
