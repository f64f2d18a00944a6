#pragma once

#include <vector>

#include "sph/fluid.hpp"

namespace thalweg::sph {

/// The water around a point, or around an upright line, weighted by the kernel's value.
struct Reading {
  double weight = 0;
  // Means.
  double pressure = 0;  ///< over the rest density
  Point3 velocity{};
  Point3 offset{};  ///< from the point

  double lowest = 0;  ///< the elevation of the lowest particle that has any weight
};

class Probes {
 public:
  struct Probe {
    Ticks at;
    bool is_upright;
    int reading;
  };

  explicit Probes(const Fluid& fluid)
      : fluid_(fluid), sums_(fluid.communicator()), depths_(fluid.communicator()) {}

  /// Returns the place of its reading.
  int add(const Point3& point, bool is_upright);
  /// Collective.
  std::vector<Reading> read();

 private:
  const Fluid& fluid_;
  std::vector<Probe> probes_;  ///< with their periodic images
  int readings_ = 0;
  Buffer<Probe> device_probes_{"probes"};
  Tally sums_, depths_;
};

}  // namespace thalweg::sph
