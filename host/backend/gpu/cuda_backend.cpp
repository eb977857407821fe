#include "host/backend/gpu/cuda_backend.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <climits>

#include "cuda/device/across_chains.hpp"
#include "cuda/device/buffer.hpp"
#include "cuda/device/threads.hpp"
#include "host/backend/gpu/device.hpp"
#include "host/backend/gpu/general_kernels.hpp"
#include "host/backend/gpu/histogram_log.hpp"
#include "host/backend/gpu/specialised_kernels.hpp"
#include "host/backend/state_memory.hpp"

namespace mchmc::detail {
namespace {

// Bounds the partial sums' memory, however many products are asked for.
constexpr std::size_t kProductsPerPass = 1 << 15;

struct DestroyStream {
  // This fails only after an error that was already thrown, and a destructor must not throw.
  void operator()(cudaStream_t stream) const { static_cast<void>(cudaStreamDestroy(stream)); }
};

struct DestroyEvent {
  void operator()(cudaEvent_t event) const { static_cast<void>(cudaEventDestroy(event)); }
};

using Event = std::unique_ptr<CUevent_st, DestroyEvent>;

/// Until it is first recorded, waiting for it returns at once.
Event make_event() {
  cudaEvent_t event = nullptr;
  check_cuda(cudaEventCreateWithFlags(&event, cudaEventDisableTiming), "create an event");
  return Event(event);
}

/// The lanes that share a chain. They are chosen from the chains of all processes, so that the
/// number of processes changes no rounding.
int lanes_of(const BackendSetup& setup) {
  const Hardware& hardware = setup.hardware;
  return lanes_for(setup.target, setup.layout, hardware, setup.chains,
                   size_of_device(hardware.device));
}

template <class T>
std::vector<MemoryUse> device_memory(const BackendSetup& setup, const EnsembleView<T>& view) {
  // Positions go in and out in double, and twice more for a batch.
  const double positions = 1.0 * setup.own_chains * setup.layout.dimension *
                           (sizeof(double) + (setup.density.batched ? 2 * sizeof(T) : 0));
  std::vector<MemoryUse> uses = state_memory(view);
  uses.push_back(histogram_memory(setup.layout, 1));
  uses.push_back({"copies of the positions", positions + histogram_log_bytes(view), kFewerChains});
  return uses;
}

/// The left factors of some products, and then the right ones.
struct Factors {
  std::vector<int> rows;
  std::vector<double> shifts;
};

Factors factors_of(std::span<const Product> products) {
  Factors factors;
  for (const auto side : {&Product::left, &Product::right}) {
    for (const Product& product : products) {
      factors.rows.push_back((product.*side).row);
      factors.shifts.push_back((product.*side).shift);
    }
  }
  return factors;
}

/// Every call selects the device, since the caller may have changed it or be on another thread.
template <class T>
class CudaBackend final : public Backend {
 public:
  CudaBackend(const BackendSetup& setup, KeepBytes keep)
      : device_(setup.hardware.device),
        density_(setup.density.cuda.value().key),
        lanes_(lanes_of(setup)),
        view_(unbound_view<T>(setup, ThreadLayout{lanes_}.tile_width())) {
    require_memory(device_memory(setup, view_), {free_bytes_of(device_), "the GPU"});
    if (std::int64_t{view_.state.row_count} * view_.state.tile_width > INT_MAX) {
      throw InputError(
          fmt::format("a chain is too large for Job::lanes = {}; give it more", lanes_));
    }
    if (setup.hardware.engine == Engine::kCompiled && !setup.density.batched) {
      specialise(setup, keep);
    }
    static_cast<void>(cudaGetLastError());  // an earlier error of the caller's is not ours

    stream_ = setup.hardware.stream.value_or(nullptr);
    if (!setup.hardware.stream) {
      // It also waits for the default stream, on which a caller may have filled an array for us.
      check_cuda(cudaStreamCreate(&stream_), "create a stream");
      own_stream_.reset(stream_);
    }
    description_ = fmt::format("cuda (device {}, {}, {} lane{} a chain)", device_,
                               properties_of(device_).name, lanes_, lanes_ == 1 ? "" : "s");
    latest_launch_ = make_event();
    earlier_launch_ = make_event();
    view_.state.first = state_.zero(view_.state.size(), stream());
    view_.constants.target.integers = integers_.upload(setup.target.integers, stream());
    if (!setup.watched.empty()) {
      view_.constants.watched = watched_.upload(setup.watched, stream());
    }
  }

  CudaBackend(const CudaBackend&) = delete;
  CudaBackend& operator=(const CudaBackend&) = delete;
  ~CudaBackend() override { static_cast<void>(cudaSetDevice(device_)); }

  void apply(const Operation& operation) override {
    select_device(device_);
    if (const auto* advance = std::get_if<Advance>(&operation)) {
      for (const AdvancePiece& piece : cut_by_logged_points(*advance, most_logged_points(view_))) {
        launch(piece.advance, piece.logged_points);
        keep_pace();
      }
    } else if (const auto* part = std::get_if<PartialStep>(&operation)) {
      Advance step = part->advance;
      step.steps = 1;
      const bool ends_step = part->kick_index == step.splitting.gradients;
      launch(operation, ends_step ? cut_by_logged_points(step, 1)[0].logged_points : 0);
    } else if (const auto* observation = std::get_if<Observe>(&operation)) {
      launch(operation, fills_histograms_at(observation->recording, observation->move) ? 1 : 0);
    } else {
      launch(operation, 0);
    }
  }

  void wait() override {
    select_device(device_);
    check_cuda(cudaStreamSynchronize(stream()), "run a kernel");
  }

  void share(Shared array, std::span<const double> values) override {
    select_device(device_);
    const std::vector<T> rounded = stored_form(view_, array, values);
    bind(view_, array, shared_[static_cast<int>(array)].upload(rounded, stream()), rounded.size());
    if (array == Shared::kTargetReals && specialised_) {
      specialised_->adopt_settings(values);
    }
  }

  std::vector<double> sum(std::span<const Product> products, const Filter& filter) override {
    select_device(device_);
    const AcrossChains<T> across = across_chains();
    double* totals = results_.reserve(products.size());
    std::vector<Factors> passes;  // kept alive until their uploads have ended
    for (std::size_t first = 0; first < products.size(); first += kProductsPerPass) {
      const std::size_t count = std::min(kProductsPerPass, products.size() - first);
      passes.push_back(factors_of(products.subspan(first, count)));
      const Factors& factors = passes.back();
      const ProductColumns columns = {rows_.begin_upload(factors.rows, stream()),
                                      shifts_.begin_upload(factors.shifts, stream()),
                                      static_cast<int>(count)};
      across.sum(columns, filter, partials_.reserve(count * across.partials_per_product()),
                 totals + first);
    }
    return results_.download(products.size(), stream());
  }

  std::vector<double> read(std::span<const int> rows, std::span<const int> chains) override {
    select_device(device_);
    const std::size_t count = rows.size() * chains.size();
    across_chains().gather(rows_.begin_upload(rows, stream()), static_cast<int>(rows.size()),
                           chains_.begin_upload(chains, stream()), static_cast<int>(chains.size()),
                           results_.reserve(count));
    return results_.download(count, stream());
  }

  void write(Rows rows, std::span<const double> values) override {
    select_device(device_);
    across_chains().scatter(rows, results_.upload(values, stream()));
  }

  void set_histograms(std::span<const Count> counts) override {
    select_device(device_);
    view_.histograms = histograms_.zero(histogram_size(view_.layout), stream());
    histograms_.upload(counts, stream());
  }

  std::vector<Count> histograms() override {
    select_device(device_);
    return histograms_.download(histogram_size(view_.layout), stream());
  }

  void* allocate(std::size_t bytes) override {
    select_device(device_);
    return allocations_.emplace_back().zero(bytes, stream());
  }

  void copy_out(Rows rows, void* values) override {
    select_device(device_);
    across_chains().copy_out(rows, static_cast<T*>(values));
  }

  void copy_in(Rows rows, const void* values) override {
    select_device(device_);
    across_chains().copy_in(rows, static_cast<const T*>(values));
  }

  cudaStream_t stream() const override { return stream_; }
  std::string description() const override { return description_; }

  Setbacks setbacks() const override { return specialised_ ? specialised_->setbacks() : setbacks_; }

 private:
  void specialise(const BackendSetup& setup, KeepBytes keep) {
    try {
      specialised_.emplace(setup, lanes_, size_of_device(device_), keep);
      std::vector<MemoryUse> uses = device_memory(setup, view_);
      std::ranges::copy(specialised_->memory(view_), std::back_inserter(uses));
      require_memory(uses, {free_bytes_of(device_), "the GPU"});
    } catch (const std::runtime_error& error) {
      if (!setup.hardware.may_leave_engine) {
        throw;
      }
      specialised_.reset();
      setbacks_ = falling_back(error);
    }
  }

  void launch(const Operation& operation, int logged_points) {
    StateTable<float>& log = view_.histogram_log;
    const int watched = view_.layout.sizes.watched;
    log = {nullptr, logged_points * padded(watched), view_.state.chains, view_.state.tile_width};
    log.first = histogram_log_.reserve(log.size());
    if (!specialised_ || !specialised_->launch(view_, operation, stream())) {
      launch_general_kernel(view_, operation, density_, lanes_, stream());
    }
    if (logged_points > 0) {
      bin_logged_points(log, watched, view_.histograms, stream());
    }
  }

  /// Waits for the launch before the one just queued. The device never idles, and yet progress and
  /// signals are no more than two launches late.
  void keep_pace() {
    std::swap(latest_launch_, earlier_launch_);
    check_cuda(cudaEventRecord(latest_launch_.get(), stream()), "record an event");
    check_cuda(cudaEventSynchronize(earlier_launch_.get()), "run a kernel");
  }

  AcrossChains<T> across_chains() const { return {view_.state, stream()}; }

  int device_;
  CatalogueKey density_;
  int lanes_;
  EnsembleView<T> view_;
  std::optional<SpecialisedKernels<T>> specialised_;
  Setbacks setbacks_;  // if there are no specialised kernels at all
  std::string description_;
  cudaStream_t stream_;
  std::unique_ptr<CUstream_st, DestroyStream> own_stream_;
  Event latest_launch_;
  Event earlier_launch_;
  std::vector<DeviceBuffer<char>> allocations_;
  DeviceBuffer<T> state_;
  DeviceBuffer<int> integers_;
  DeviceBuffer<int> watched_;
  DeviceBuffer<Count> histograms_;
  std::array<DeviceBuffer<T>, static_cast<int>(Shared::kCount)> shared_;
  // Scratch space, which grows to the largest request.
  DeviceBuffer<float> histogram_log_;
  DeviceBuffer<double> shifts_;
  DeviceBuffer<int> rows_;
  DeviceBuffer<int> chains_;
  DeviceBuffer<double> partials_;
  DeviceBuffer<double> results_;
};

}  // namespace

std::unique_ptr<Backend> make_cuda_backend(const BackendSetup& setup, KeepBytes keep) {
  if (setup.hardware.precision == Precision::kFloat) {
    return std::make_unique<CudaBackend<float>>(setup, keep);
  }
  return std::make_unique<CudaBackend<double>>(setup, keep);
}

}  // namespace mchmc::detail
