#include "core/buffer.hpp"

#include <sys/mman.h>

#include <cstring>

#include "core/device.hpp"
#include "core/runtime.hpp"
#include "core/system.hpp"

namespace thalweg::device {

bool is_apart() {
  static const bool apart =
      !Kokkos::SpaceAccessibility<Kokkos::HostSpace, Device::memory_space>::accessible ||
      switch_in_environment("THALWEG_MIRRORS").value_or(false);
  return apart;
}

void wait() { Kokkos::fence(); }

std::shared_ptr<void> allocate(const char* label, std::size_t bytes, bool with_zeros) {
  const auto array = std::make_shared<Array<char>>(uninitialised<char>(label, bytes));
  if (with_zeros) clear(array->data(), bytes);
  return {array, array->data()};
}

void prefer_large_pages([[maybe_unused]] void* memory, [[maybe_unused]] std::size_t bytes) {
#ifdef MADV_HUGEPAGE
  constexpr std::size_t large_page = 2 << 20;
  if (!is_apart() && std::align(large_page, large_page, memory, bytes) != nullptr)
    madvise(memory, bytes / large_page * large_page, MADV_HUGEPAGE);
#endif
}

void clear(void* memory, std::size_t bytes) {
  if (bytes == 0) return;
  // Threads take their own share of a large array, which also puts its pages near them.
  if (!device::is_apart() && (bytes < 1 << 20 || Runtime::threads() == 1)) {
    std::memset(memory, 0, bytes);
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
