#include "mchmc/host/backend/gpu/cuda_backend.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "mchmc/cuda/device/across_chains.hpp"
#include "mchmc/cuda/device/buffer.hpp"
#include "mchmc/host/backend/memory.hpp"
#include "mchmc/host/backend/view.hpp"

namespace mchmc::detail {
namespace {

constexpr int kLanesPerWarp = 32;
constexpr int kOldestCapability = 75;
// Bounds the partial sums' memory, however many products are asked for.
constexpr std::size_t kProductsPerPass = 1 << 15;

struct DestroyStream {
  // This fails only after an error that was already thrown, and a destructor must not throw.
  void operator()(cudaStream_t stream) const { static_cast<void>(cudaStreamDestroy(stream)); }
};

cudaDeviceProp properties_of(int device) {
  cudaDeviceProp properties{};
  check_cuda(cudaGetDeviceProperties(&properties, device), "read the device's properties");
  return properties;
}

template <class T>
class CudaBackend final : public Backend {
 public:
  explicit CudaBackend(const BackendSetup& setup)
      : device_(setup.hardware.device),
        density_(std::get<CudaDensity<T>>(setup.density.cuda)),
        view_(unbound_view<T>(setup, kLanesPerWarp / setup.hardware.lanes_per_chain)) {
    check_cuda(cudaSetDevice(device_), "select the device");
    std::size_t free = 0;
    std::size_t total = 0;
    check_cuda(cudaMemGetInfo(&free, &total), "read the device's free memory");
    require_memory("on the GPU, the chains", bytes_needed(view_, 1), static_cast<double>(free),
                   "use fewer --chains");

    stream_ = setup.hardware.stream.value_or(nullptr);
    if (!setup.hardware.stream) {
      // It also waits for the default stream, on which a caller may have filled an array for us.
      check_cuda(cudaStreamCreate(&stream_), "create a stream");
      own_stream_.reset(stream_);
    }
    description_ = fmt::format("cuda (device {}, {})", device_, properties_of(device_).name);
    view_.state.first = state_.zero(view_.state.size(), stream());
    view_.target.integers = integers_.upload(setup.target.integers, stream());
  }

  void apply(const Operation& operation) override { density_.launch(view_, operation, stream()); }

  void wait() override { check_cuda(cudaStreamSynchronize(stream()), "run a kernel"); }

  void share(Shared array, std::span<const double> values) override {
    const std::vector<T> rounded(values.begin(), values.end());
    bind(view_, array, shared_[static_cast<int>(array)].upload(rounded, stream()), rounded.size());
  }

  std::vector<double> sum(std::span<const Product> products, const Filter& filter) override {
    const AcrossChains<T> across = across_chains();
    const Product* uploaded = products_.upload(products, stream());
    double* totals = results_.reserve(products.size());
    for (std::size_t first = 0; first < products.size(); first += kProductsPerPass) {
      const std::size_t count = std::min(kProductsPerPass, products.size() - first);
      across.sum(uploaded + first, static_cast<int>(count), filter,
                 partials_.reserve(count * across.partials_per_product()), totals + first);
    }
    return results_.download(products.size(), stream());
  }

  std::vector<double> read(std::span<const int> rows, std::span<const int> chains) override {
    const std::size_t count = rows.size() * chains.size();
    across_chains().gather(rows_.upload(rows, stream()), static_cast<int>(rows.size()),
                           chains_.upload(chains, stream()), static_cast<int>(chains.size()),
                           results_.reserve(count));
    return results_.download(count, stream());
  }

  void write(Rows rows, std::span<const double> values) override {
    across_chains().scatter(rows, results_.upload(values, stream()));
  }

  void clear_histograms() override {
    view_.histograms = histograms_.zero(histogram_size(view_.layout), stream());
  }

  std::vector<Count> histograms() override {
    return histograms_.download(histogram_size(view_.layout), stream());
  }

  void* allocate(std::size_t bytes) override {
    return allocations_.emplace_back().zero(bytes, stream());
  }

  void copy_out(Rows rows, void* values) override {
    across_chains().copy_out(rows, static_cast<T*>(values));
  }

  void copy_in(Rows rows, const void* values) override {
    across_chains().copy_in(rows, static_cast<const T*>(values));
  }

  cudaStream_t stream() const override { return stream_; }
  std::string description() const override { return description_; }

 private:
  AcrossChains<T> across_chains() const { return {view_.state, stream()}; }

  int device_;
  CudaDensity<T> density_;
  EnsembleView<T> view_;
  std::string description_;
  cudaStream_t stream_;
  std::unique_ptr<CUstream_st, DestroyStream> own_stream_;
  std::vector<DeviceBuffer<char>> allocations_;
  DeviceBuffer<T> state_;
  DeviceBuffer<int> integers_;
  DeviceBuffer<Count> histograms_;
  std::array<DeviceBuffer<T>, static_cast<int>(Shared::kCount)> shared_;
  // Scratch space, which grows to the largest request.
  DeviceBuffer<Product> products_;
  DeviceBuffer<int> rows_;
  DeviceBuffer<int> chains_;
  DeviceBuffer<double> partials_;
  DeviceBuffer<double> results_;
};

}  // namespace

std::optional<std::string> cuda_obstacle(int device) {
  int driver = 0;
  check_cuda(cudaDriverGetVersion(&driver), "read the driver's version");
  if (driver == 0) {
    return "no NVIDIA driver is installed";
  }
  int count = 0;
  const cudaError_t status = cudaGetDeviceCount(&count);
  if (status == cudaErrorInsufficientDriver) {
    return fmt::format("the NVIDIA driver supports CUDA {}, and this build needs {}; update it",
                       driver / 1000, CUDART_VERSION / 1000);
  }
  if (status != cudaSuccess) {
    return fmt::format("no GPU was found ({})", cudaGetErrorString(status));
  }
  if (device >= count) {
    return fmt::format("there is no --device {}: the devices are 0 to {}", device, count - 1);
  }
  const cudaDeviceProp properties = properties_of(device);
  if (properties.major * 10 + properties.minor < kOldestCapability) {
    return fmt::format("{} has compute capability {}.{}, and 7.5 is needed", properties.name,
                       properties.major, properties.minor);
  }
  return std::nullopt;
}

std::unique_ptr<Backend> make_cuda_backend(const BackendSetup& setup) {
  if (const std::optional<std::string> obstacle = cuda_obstacle(setup.hardware.device)) {
    throw InputError("CUDA cannot be used: " + *obstacle);
  }
  if (std::get<0>(setup.density.cuda).launch == nullptr) {
    throw InputError("this target was not compiled for CUDA");
  }
  if (setup.hardware.precision == Precision::kFloat) {
    return std::make_unique<CudaBackend<float>>(setup);
  }
  return std::make_unique<CudaBackend<double>>(setup);
}

}  // namespace mchmc::detail
