#pragma once

/// Marks a function that kernels call. Unlike Kokkos's own macro it needs none of its headers,
/// which keeps the physics quick to compile and lets host code share it.
#if defined(__CUDACC__) || defined(__HIPCC__)
#define THALWEG_INLINE __host__ __device__ inline
#elif defined(__SANITIZE_ADDRESS__)
#define THALWEG_INLINE inline
#else
#define THALWEG_INLINE __attribute__((always_inline)) inline
#endif

/// The same for one that is too long, or too seldom reached, to be copied into each kernel.
#if defined(__CUDACC__) || defined(__HIPCC__)
#define THALWEG_CALLED __host__ __device__ inline
#else
#define THALWEG_CALLED __attribute__((noinline)) inline
#endif

/// Follows the parameters of a lambda in an inner loop.
#ifdef __SANITIZE_ADDRESS__
#define THALWEG_STAGE
#else
#define THALWEG_STAGE __attribute__((always_inline))
#endif
