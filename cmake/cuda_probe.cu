// What the CUDA back end needs of a toolkit: C++20 with this host compiler, and Thrust.

#include <thrust/version.h>

#include <concepts>
#include <variant>

template <std::floating_point T>
__global__ void clear(T* value) {
  *value = 0;
}

int main() {
  clear<float><<<1, 1>>>(nullptr);
}
