#pragma once

// The little of the standard library that kernels use. NVRTC has none, and a user need not have the
// toolkit's headers. The build strips every #include <...> from the text that NVRTC is given.

#define FLT_EPSILON 0x1p-23F
#define FLT_MIN 0x1p-126F
#define FLT_MAX 0x1.fffffep127F
#define DBL_EPSILON 0x1p-52
#define DBL_MIN 0x1p-1022
#define DBL_MAX 0x1.fffffffffffffp1023
#define INFINITY __int_as_float(0x7F800000)
#define NAN __int_as_float(0x7FC00000)

#if __CUDACC_VER_MAJOR__ == 12 && __CUDACC_VER_MINOR__ < 3
template <class To, class From>
__device__ __forceinline__ To with_same_bits(From from) {
  To to;
  memcpy(&to, &from, sizeof(to));
  return to;
}
#define __builtin_bit_cast(To, from) with_same_bits<To>(from)
#endif

namespace std {

using int32_t = int;
using uint32_t = unsigned;
using int64_t = long;
using uint64_t = unsigned long;
using size_t = unsigned long;

template <class A, class B>
inline constexpr bool is_same_v = false;
template <class A>
inline constexpr bool is_same_v<A, A> = true;
template <class A, class B>
concept same_as = is_same_v<A, B>;

template <class T>
inline constexpr bool is_floating_point_v = is_same_v<T, float> || is_same_v<T, double>;
template <class T>
concept floating_point = is_floating_point_v<T>;

template <bool Holds, class IfSo, class IfNot>
struct conditional {
  using type = IfSo;
};
template <class IfSo, class IfNot>
struct conditional<false, IfSo, IfNot> {
  using type = IfNot;
};
template <bool Holds, class IfSo, class IfNot>
using conditional_t = typename conditional<Holds, IfSo, IfNot>::type;

namespace numbers {
template <class T>
inline constexpr T pi_v = T(3.141592653589793238);
template <class T>
inline constexpr T inv_sqrtpi_v = T(0.564189583547756287);
template <class T>
inline constexpr T ln2_v = T(0.693147180559945309);
}  // namespace numbers

using ::abs;
using ::atan;
using ::cos;
using ::erf;
using ::floor;
using ::log1p;
using ::pow;
using ::sin;
using ::sqrt;

// The versions for float are in float_functions.cuh.
__device__ __forceinline__ float exp(float x);
__device__ __forceinline__ float expm1(float x);
__device__ __forceinline__ float log(float x);

__device__ inline double exp(double x) {
  return ::exp(x);
}

__device__ inline double expm1(double x) {
  return ::expm1(x);
}

__device__ inline double log(double x) {
  return ::log(x);
}

}  // namespace std
