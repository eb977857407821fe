#pragma once

#include <cstddef>
#include <memory>
#include <span>
#include <vector>

#include "cuda/device/check.hpp"

namespace mchmc::detail {

/// An array in device memory. Its copies are ordered on the stream that they are given.
template <class T>
class DeviceBuffer {
 public:
  T* data() const { return memory_.get(); }

  /// Makes room for `count` items. Growing loses the contents.
  T* reserve(std::size_t count) {
    if (count > capacity_) {
      memory_.reset();
      capacity_ = 0;
      void* memory = nullptr;
      check_cuda(cudaMalloc(&memory, count * sizeof(T)), "allocate device memory");
      memory_.reset(static_cast<T*>(memory));
      capacity_ = count;
    }
    return data();
  }

  T* zero(std::size_t count, cudaStream_t stream) {
    check_cuda(cudaMemsetAsync(reserve(count), 0, count * sizeof(T), stream), "clear memory");
    return data();
  }

  /// `values` must last until the stream is next waited for, since CUDA may read them until then.
  T* begin_upload(std::span<const T> values, cudaStream_t stream) {
    if (!values.empty()) {
      check_cuda(cudaMemcpyAsync(reserve(values.size()), values.data(), values.size_bytes(),
                                 cudaMemcpyHostToDevice, stream),
                 "copy to the device");
    }
    return data();
  }

  T* upload(std::span<const T> values, cudaStream_t stream) {
    begin_upload(values, stream);
    check_cuda(cudaStreamSynchronize(stream), "finish a copy to the device");
    return data();
  }

  std::vector<T> download(std::size_t count, cudaStream_t stream) const {
    std::vector<T> values(count);
    check_cuda(
        cudaMemcpyAsync(values.data(), data(), count * sizeof(T), cudaMemcpyDeviceToHost, stream),
        "copy from the device");
    check_cuda(cudaStreamSynchronize(stream), "finish a copy from the device");
    return values;
  }

 private:
  struct Free {
    // A queued kernel may still use it, and cudaFree need not wait. These fail only after an error
    // that was already thrown, and a destructor must not throw.
    void operator()(T* memory) const {
      static_cast<void>(cudaDeviceSynchronize());
      static_cast<void>(cudaFree(memory));
    }
  };

  std::unique_ptr<T, Free> memory_;
  std::size_t capacity_ = 0;
};

}  // namespace mchmc::detail
