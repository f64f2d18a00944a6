#include "core/buffer.hpp"

#include <cstring>

#include "core/device.hpp"
#include "core/system.hpp"

namespace thalweg::device {

bool is_apart() {
  static const bool apart =
      !Kokkos::SpaceAccessibility<Kokkos::HostSpace, Device::memory_space>::accessible ||
      switch_in_environment("THALWEG_MIRRORS").value_or(false);
  return apart;
}

void wait() { Kokkos::fence(); }

std::shared_ptr<void> allocate(const char* label, std::size_t bytes) {
  const auto array = std::make_shared<Array<char>>(std::string(label), bytes);
  return {array, array->data()};
}

void clear(void* memory, std::size_t bytes) {
  if (!device::is_apart()) {
    if (bytes > 0) std::memset(memory, 0, bytes);
  } else {
    Kokkos::deep_copy(Array<char>(static_cast<char*>(memory), bytes), 0);
  }
}

void copy(void* to, const void* from, std::size_t bytes) {
  copy_on_device(static_cast<char*>(to), static_cast<const char*>(from), bytes);
}

void write(void* to, const void* from_host, std::size_t bytes) {
  copy_to_device<char>(static_cast<char*>(to), {static_cast<const char*>(from_host), bytes});
}

void read(void* to_host, const void* from, std::size_t bytes) {
  if (!device::is_apart()) {
    if (bytes > 0) std::memcpy(to_host, from, bytes);
  } else {
    copy_to_host<char>({static_cast<char*>(to_host), bytes}, static_cast<const char*>(from));
  }
}

}  // namespace thalweg::device
