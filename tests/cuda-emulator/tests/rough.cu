// With CUDA_EMULATOR_ROUGH, approximate instructions err within their bounds, and no others do.
#include <algorithm>
#include <cmath>

#include "check.cuh"

constexpr int kSamples = 1024;

__host__ __device__ float sample(int t) { return 1 + static_cast<float>(t) / kSamples; }

template <class Exact>
double largestError(const std::vector<float>& values, Exact exact) {
  double largest = 0;
  for (int t = 0; t < kSamples; ++t)
    largest = std::max(largest, std::abs(values[t] - exact(double{sample(t)})));
  return largest;
}

#define LARGEST_ERROR(on_device, exact)                                             \
  largestError(tabulate<float>(kSamples, [] __device__(int t) { const float x = sample(t); return on_device; }), [](double x) { return exact; })

int main() {
  const double of_division = LARGEST_ERROR(__fdividef(1.9f, x), 1.9f / x);
  CHECK(of_division > 0x1p-22 && of_division < 0x1p-20);
  const double of_cosine = LARGEST_ERROR(__cosf(x), std::cos(x));
  CHECK(of_cosine > 0x1p-22 && of_cosine < 0x1p-20);
  CHECK(LARGEST_ERROR(__fdiv_rn(1.9f, x), 1.9f / x) <= 0x1p-24);
}
