#include "core/runtime.hpp"

#include "core/device.hpp"
#include "core/lanes.hpp"

namespace thalweg {

Runtime::Runtime() { Kokkos::initialize(); }

Runtime::~Runtime() { Kokkos::finalize(); }

std::string Runtime::describe() {
  using std::to_string;
  return "Kokkos " + to_string(KOKKOS_VERSION / 10000) + "." +
         to_string(KOKKOS_VERSION / 100 % 100) + "." + to_string(KOKKOS_VERSION % 100) + " " +
         Device::name() + ", " + to_string(lanes) + (lanes == 1 ? " lane" : " lanes");
}

int Runtime::threads() {
  const Device device;
  return device.concurrency();  // NOLINT(readability-static-accessed-through-instance): Kokkos 4
}

}  // namespace thalweg
