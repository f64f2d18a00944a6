#pragma once

#include <optional>
#include <string>

#include "sph/particles/fluid.hpp"

namespace thalweg::sph {

/// Of the share by which each particle's true volume exceeds its own, and of their number.
void add_up_volumes(const Fluid& fluid, GroupTotals* sums);

/// Measures the room that the particles truly take, which their count cannot show.
class VolumeWatch {
 public:
  explicit VolumeWatch(Fluid& fluid) : fluid_(fluid), sums_(fluid.reduction()) {}

  /// Collective, after each step; it measures now and then. Throws SolutionBlewUp if the volume has
  /// drifted so far that the results mean nothing.
  void observe(std::int64_t steps, double time);

  std::optional<std::string> warning() const;

  /// The true volume over that which the water's density gives, less one: of late, and at worst.
  double drift = 0, worst_drift = 0;

 private:
  const Fluid& fluid_;
  GroupReduction sums_;
};

}  // namespace thalweg::sph
