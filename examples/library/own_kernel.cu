// Steps an ensemble on a stream of its own, with the gradient from a kernel of its own.

#include <cuda_runtime.h>

#include <iostream>
#include <mchmc/mchmc.hpp>
#include <vector>

namespace {

constexpr int kChains = 256;
constexpr int kDimension = 4;

/// Coordinate i is normal, with mean 10·i and sd 1.
__global__ void evaluate(mchmc::Batch<float> batch) {
  const int chain = blockIdx.x * blockDim.x + threadIdx.x;
  if (chain < batch.chains) {
    float log_density = 0;
    for (int i = 0; i < batch.dimension; ++i) {
      const float offset = batch.positions[chain * batch.dimension + i] - 10.0F * i;
      batch.gradients[chain * batch.dimension + i] = -offset;
      log_density -= offset * offset / 2;
    }
    batch.log_densities[chain] = log_density;
  }
}

void check(cudaError_t status) {
  if (status != cudaSuccess) {
    throw std::runtime_error(cudaGetErrorString(status));
  }
}

/// The positions after a warm-up from the origin and some further steps.
std::vector<float> sample_on(cudaStream_t stream) {
  const mchmc::BatchedDensity<float> density = {
      kDimension, mchmc::Memory::kDevice, [](const mchmc::Batch<float>& batch) {
        evaluate<<<(batch.chains + 63) / 64, 64, 0, batch.stream>>>(batch);
        check(cudaGetLastError());
      }};
  mchmc::Job job;
  job.chains = kChains;
  mchmc::Control control;
  control.stream = stream;
  mchmc::Chains chains(job, density, control);

  std::vector<float> result(kChains * kDimension);
  const std::size_t bytes = result.size() * sizeof(float);
  float* positions = nullptr;
  check(cudaMalloc(&positions, bytes));
  check(cudaMemsetAsync(positions, 0, bytes, stream));
  chains.set_positions(positions);
  chains.warm_up();
  chains.advance(20);
  chains.get_positions(positions);
  check(cudaMemcpyAsync(result.data(), positions, bytes, cudaMemcpyDeviceToHost, stream));
  check(cudaStreamSynchronize(stream));
  check(cudaFree(positions));
  return result;
}

}  // namespace

int main() {
  try {
    cudaStream_t stream = nullptr;
    check(cudaStreamCreate(&stream));
    const std::vector<float> positions = sample_on(stream);
    check(cudaStreamDestroy(stream));

    double mean = 0;
    for (int chain = 0; chain < kChains; ++chain) {
      mean += positions[chain * kDimension + kDimension - 1] / kChains;
    }
    std::cout << "the mean of the last coordinate: " << mean << '\n';
  } catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 1;
  }
}
