#pragma once

// Arrays and loops on the Kokkos back end. Only here do Kokkos versions differ.

#include <Kokkos_Core.hpp>
#include <cstdint>
#include <numeric>
#include <span>
#include <string>
#include <vector>

#include "core/buffer.hpp"

namespace thalweg {

using Device = Kokkos::DefaultExecutionSpace;

template <class T>
using Array = Kokkos::View<T*, Device>;

/// An array whose pages cost nothing until they are written.
template <class T>
Array<T> uninitialised(const std::string& label, std::size_t size) {
  Array<T> array(Kokkos::view_alloc(label, Kokkos::WithoutInitializing), size);
  device::prefer_large_pages(array.data(), size * sizeof(T));
  return array;
}

/// Makes room for `size` values, without keeping those that were there.
template <class T>
void make_room(Array<T>& array, const std::string& label, std::size_t size) {
  if (array.size() >= size) return;
  array = Array<T>();
  array = uninitialised<T>(label, size);
}

template <class T>
void copy_to_device(T* to, std::span<const T> from) {
  if (from.empty()) return;
  Kokkos::deep_copy(Array<T>(to, from.size()),
                    Kokkos::View<const T*, Kokkos::HostSpace>(from.data(), from.size()));
}

template <class T>
void copy_to_host(std::span<T> to, const T* from) {
  if (to.empty()) return;
  Kokkos::deep_copy(Kokkos::View<T*, Kokkos::HostSpace>(to.data(), to.size()),
                    Array<const T>(from, to.size()));
}

template <class T>
void copy_on_device(T* to, const T* from, std::size_t count) {
  if (count > 0) Kokkos::deep_copy(Array<T>(to, count), Array<const T>(from, count));
}

template <class T>
Array<T> upload(const std::string& label, const std::vector<T>& values) {
  Array<T> array = uninitialised<T>(label, values.size());
  copy_to_device<T>(array.data(), values);
  return array;
}

/// Device values where the host can read them: in place on a CPU, else copied into `staging`.
template <class T>
std::span<const T> on_host(const T* values, std::size_t count, std::vector<T>& staging) {
  if (!device::is_apart()) {
    Kokkos::fence();
    return {values, count};
  }
  staging.resize(count);
  copy_to_host<T>(staging, values);
  return staging;
}

/// Has the host fill device memory: in place on a CPU, else by way of `staging`.
template <class T, class Fill>
void fill_from_host(T* values, std::size_t count, std::vector<T>& staging, const Fill& fill) {
  if (!device::is_apart()) {
    Kokkos::fence();
    fill(std::span<T>(values, count));
  } else {
    staging.resize(count);
    fill(std::span<T>(staging));
    copy_to_device<T>(values, staging);
  }
}

template <class Schedule>
using Loop =
    Kokkos::RangePolicy<Device, Kokkos::IndexType<std::int64_t>, Kokkos::Schedule<Schedule>>;

#ifdef THALWEG_SHUFFLED
/// Takes the indices of a loop in a scattered order, as the threads of a GPU may.
template <class... Sum, class Body>
auto in_any_order(std::int64_t count, const Body& body) {
  std::int64_t stride = count * 618 / 1000 + 1;
  while (std::gcd(stride, count) > 1) ++stride;
  return
      [=](std::int64_t index, Sum&... sum) { body((index * stride + count / 2) % count, sum...); };
}
#else
template <class... Sum, class Body>
const Body& in_any_order(std::int64_t /*count*/, const Body& body) {
  return body;
}
#endif

template <class Body>
void for_each(const char* label, std::int64_t count, const Body& body) {
  if (count == 0) return;
  ++device::launches;
  Kokkos::parallel_for(label, Loop<Kokkos::Static>(0, count), in_any_order(count, body));
}

/// For items of uneven cost, which threads take in about so many lots as they come free.
inline Loop<Kokkos::Dynamic> uneven_loop(std::int64_t count, std::int64_t lots) {
  ++device::launches;
  return Loop<Kokkos::Dynamic>(0, count).set_chunk_size(static_cast<int>(1 + count / lots));
}

/// The sum of what `body(index, sum)` adds. Threads take work as they come free.
template <class Body>
std::int64_t sum_over(const char* label, std::int64_t count, const Body& body) {
  std::int64_t sum = 0;
  Kokkos::parallel_reduce(label, uneven_loop(count, 1024), in_any_order<std::int64_t>(count, body),
                          sum);
  return sum;
}

/// Likewise for any `Sum` that has +=. It stays on the device, so the host does not wait for it.
template <class Sum, class Body>
void total_over(const char* label, std::int64_t count, Sum* total, const Body& body) {
  Kokkos::parallel_reduce(label, uneven_loop(count, 256), in_any_order<Sum>(count, body),
                          Kokkos::View<Sum, Device::memory_space>(total));
}

/// Adds to a counter that other threads share, and returns what it held.
template <class T>
KOKKOS_INLINE_FUNCTION T fetch_add(T* counter, T amount) {
#if defined(KOKKOS_ENABLE_DEFAULT_DEVICE_TYPE_SERIAL)
  const T before = *counter;
  *counter += amount;
  return before;
#else
  return Kokkos::atomic_fetch_add(counter, amount);
#endif
}

/// Empties a counter that other threads share, and returns what it held.
KOKKOS_INLINE_FUNCTION std::int64_t take(std::int64_t* counter) {
#if defined(KOKKOS_ENABLE_DEFAULT_DEVICE_TYPE_SERIAL)
  return fetch_add(counter, -*counter);
#else
  return Kokkos::atomic_exchange(counter, std::int64_t{0});
#endif
}

/// Lowers a value that other threads share.
KOKKOS_INLINE_FUNCTION void lower_to(std::int64_t* shared, std::int64_t value) {
  if (value < *shared) Kokkos::atomic_fetch_min(shared, value);
}

/// Like for_each(), for items of uneven cost: threads take them as they come free.
template <class Body>
void for_each_uneven(const char* label, std::int64_t count, const Body& body) {
  if (count > 0) Kokkos::parallel_for(label, uneven_loop(count, 256), in_any_order(count, body));
}

/// Calls `body(index, sum, is_last_pass)`. In the last pass, the sum is of all lower indices.
template <class Body>
void scan_over(const char* label, std::int64_t count, const Body& body) {
  ++device::launches;
  Kokkos::parallel_scan(label, Loop<Kokkos::Static>(0, count), body);
}

/// Replaces each count with the sum of those before it.
template <class T>
void sum_before(const char* label, T* counts, std::int64_t size) {
  scan_over(
      label, size, KOKKOS_LAMBDA(std::int64_t index, T & sum, bool last_pass) {
        const T count = counts[index];
        if (last_pass) counts[index] = sum;
        sum += count;
      });
}

template <class T>
std::vector<T> download(const Array<T>& array) {
  std::vector<T> values(array.size());
  copy_to_host<T>(values, array.data());
  return values;
}

}  // namespace thalweg
