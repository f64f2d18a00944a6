#pragma once

#include <string>

namespace thalweg {

/// Keeps Kokkos running for its lifetime. Kokkos takes its options from the environment.
class Runtime {
 public:
  Runtime();
  ~Runtime();
  Runtime(const Runtime&) = delete;
  Runtime& operator=(const Runtime&) = delete;

  /// Such as "Kokkos 3.4.1 Serial, 8 lanes".
  static std::string describe();
  static int threads();
};

}  // namespace thalweg
