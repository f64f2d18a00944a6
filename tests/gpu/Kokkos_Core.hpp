#pragma once

// As much of Kokkos as it takes to compile the kernels for a GPU in seconds, on a machine without
// that back end. scripts/check_gpu.sh reads what the compilers make of them. Nothing here can run.

#ifdef __HIPCC__
#include <hip/hip_runtime.h>
#define THALWEG_ARGUMENT const
#define THALWEG_KERNEL __global__ __launch_bounds__(256)
#else
#define THALWEG_ARGUMENT const __grid_constant__
#define THALWEG_KERNEL __global__
#endif

#include <cstdint>
#include <string>

#define KOKKOS_FUNCTION __host__ __device__
#define KOKKOS_INLINE_FUNCTION __host__ __device__ inline
#define KOKKOS_LAMBDA [=] __host__ __device__

namespace Kokkos {

struct HostSpace {};
struct DefaultExecutionSpace {
  using memory_space = HostSpace;
};
struct Static {};
struct Dynamic {};
template <class>
struct IndexType {};
template <class>
struct Schedule {};

inline constexpr int WithoutInitializing = 0;
std::string view_alloc(const std::string& label, int);
void fence();

/// Of one value.
template <class T, class Space>
struct View {
  explicit View(T* place) : value(place) {}
  T* value;
};

template <class T, class Space>
struct View<T*, Space> {
  View() = default;
  View(const std::string& label, std::size_t size);
  View(T* values, std::size_t size);
  KOKKOS_FUNCTION T* data() const { return values_; }
  KOKKOS_FUNCTION std::size_t size() const { return size_; }
  KOKKOS_FUNCTION T& operator()(std::size_t index) const { return values_[index]; }

 private:
  T* values_ = nullptr;
  std::size_t size_ = 0;
};

template <class To, class From>
void deep_copy(const To& to, const From& from);

template <class...>
struct RangePolicy {
  RangePolicy(std::int64_t, std::int64_t end) : count(end) {}
  RangePolicy set_chunk_size(int) const { return *this; }

  std::int64_t count;
};

template <class T>
struct Max {
  explicit Max(T& result) : value(result) {}
  T& value;
};

template <class Body, class... Sum>
THALWEG_KERNEL void launch(THALWEG_ARGUMENT Body body, std::int64_t count, Sum*... sums) {
  const std::int64_t index = std::int64_t{blockIdx.x} * blockDim.x + threadIdx.x;
  if (index < count)
    [&](Sum... own) {
      body(index, own...);
      ((sums[index] = own), ...);
    }(Sum()...);
}

/// Takes the type of whichever sum a scan's body asks for.
struct AnySum {
  template <class T>
  __device__ operator T&() const {
    return *static_cast<T*>(place);
  }
  void* place;
};

template <class Body>
__global__ void scan(Body body, std::int64_t count, void* sum) {
  body(count, AnySum{sum}, true);
}

template <class Policy, class Body>
void parallel_for(const char*, const Policy& policy, const Body& body) {
  launch<<<1, 128>>>(body, policy.count);
}

template <class Policy, class Body, class T>
void parallel_reduce(const char*, const Policy& policy, const Body& body, T& sum) {
  launch<<<1, 128>>>(body, policy.count, &sum);
}

template <class Policy, class Body, class T, class Space>
void parallel_reduce(const char* label, const Policy& policy, const Body& body,
                     View<T, Space> sum) {
  parallel_reduce(label, policy, body, *sum.value);
}

template <class Policy, class Body, class T>
void parallel_reduce(const char* label, const Policy& policy, const Body& body, Max<T> most) {
  parallel_reduce(label, policy, body, most.value);
}

template <class Policy, class Body>
void parallel_scan(const char*, const Policy& policy, const Body& body) {
  scan<<<1, 128>>>(body, policy.count, nullptr);
}

template <class T>
KOKKOS_INLINE_FUNCTION T atomic_fetch_add(T* shared, T amount) {
#if defined(__CUDA_ARCH__) || defined(__HIP_DEVICE_COMPILE__)
  if constexpr (sizeof(T) == 8) {
    return static_cast<T>(atomicAdd(reinterpret_cast<unsigned long long*>(shared),
                                    static_cast<unsigned long long>(amount)));
  } else {
    return atomicAdd(shared, amount);
  }
#else
  return *shared += amount;
#endif
}

// An addition costs a kernel as many registers as these do.
template <class T>
KOKKOS_INLINE_FUNCTION T atomic_exchange(T* shared, T value) {
  return atomic_fetch_add(shared, value);
}
template <class T>
KOKKOS_INLINE_FUNCTION T atomic_fetch_min(T* shared, T value) {
  return atomic_fetch_add(shared, value);
}

}  // namespace Kokkos
