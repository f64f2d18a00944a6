#pragma once

// Device memory for files that do not include Kokkos.

#include <algorithm>
#include <cstddef>
#include <memory>
#include <span>
#include <utility>
#include <vector>

namespace thalweg {
namespace device {

/// Whether the host must keep off the device's memory: on a GPU, and on a CPU that is told to act
/// as one by THALWEG_MIRRORS=1.
bool is_apart();
/// Until all kernels are done.
void wait();

/// Filled with zeros.
std::shared_ptr<void> allocate(const char* label, std::size_t bytes);
void clear(void* memory, std::size_t bytes);
void copy(void* to, const void* from, std::size_t bytes);
void write(void* to, const void* from_host, std::size_t bytes);
void read(void* to_host, const void* from, std::size_t bytes);

template <class T>
std::vector<T> read(const T* values, std::size_t count) {
  std::vector<T> copied(count);
  read(copied.data(), values, count * sizeof(T));
  return copied;
}

}  // namespace device

/// An array that only grows, with some room to spare, so that steps soon stop allocating.
template <class T>
class Buffer {
 public:
  explicit Buffer(const char* label) : label_(label) {}

  T* data() const { return static_cast<T*>(memory_.get()); }
  std::size_t room() const { return room_; }

  /// Makes room for `count` values, and keeps the first `kept`.
  T* reserve(std::size_t count, std::size_t kept = 0) {
    if (count <= room_) return data();
    std::shared_ptr<void> old = std::exchange(memory_, nullptr);
    if (kept == 0) old.reset();
    room_ = count + count / 8 + 64;
    memory_ = device::allocate(label_, room_ * sizeof(T));
    device::copy(data(), old.get(), kept * sizeof(T));
    return data();
  }

  T* zeros(std::size_t count) {
    device::clear(reserve(count), count * sizeof(T));
    return data();
  }

  T* assign(std::span<const T> values) {
    device::write(reserve(values.size()), values.data(), values.size_bytes());
    return data();
  }

  /// From elsewhere on the device.
  T* copy(const T* values, std::size_t count) {
    device::copy(reserve(count), values, count * sizeof(T));
    return data();
  }

  std::vector<T> read(std::size_t count) const { return device::read<T>(data(), count); }

 private:
  const char* label_;
  std::shared_ptr<void> memory_;
  std::size_t room_ = 0;
};

}  // namespace thalweg
