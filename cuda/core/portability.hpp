#pragma once

// MCHMC_FN marks a function that serves host and device. It is always inlined, so that a copy
// built for one instruction set can never be linked into code for another.
#ifdef __CUDACC__
#define MCHMC_FN __host__ __device__ __forceinline__
#else
#define MCHMC_FN [[gnu::always_inline]] inline
#endif

// For a large template that is better compiled once than into each of its callers.
#ifdef __CUDACC__
#define MCHMC_OUTLINED __host__ __device__ __noinline__
#else
#define MCHMC_OUTLINED [[gnu::noinline, gnu::flatten]]
#endif

// For one case of a large switch. A CPU's compiler keeps its values in registers only if it stands
// alone, and on a GPU a call would send them through local memory.
#ifdef __CUDACC__
#define MCHMC_OUTLINED_ON_CPU MCHMC_FN
#define MCHMC_INLINED_LAMBDA
#else
#define MCHMC_OUTLINED_ON_CPU MCHMC_OUTLINED
#define MCHMC_INLINED_LAMBDA __attribute__((always_inline))
#endif

// For a short loop over an Array, which stays in registers only if the loop is unrolled.
#if defined(__CUDA_ARCH__)
#define MCHMC_UNROLL _Pragma("unroll")
#elif defined(__CUDACC__)
#define MCHMC_UNROLL
#else
#define MCHMC_UNROLL _Pragma("GCC unroll 32")
#endif

// For a GPU's loop whose body is so short that counting its rounds would cost as much.
#if defined(__CUDA_ARCH__)
#define MCHMC_UNROLL_SOME _Pragma("unroll 4")
#else
#define MCHMC_UNROLL_SOME
#endif

// For a loop whose copies would only lengthen the build and crowd the instruction cache.
#if defined(__CUDA_ARCH__)
#define MCHMC_KEEP_LOOP _Pragma("unroll 1")
#else
#define MCHMC_KEEP_LOOP
#endif
