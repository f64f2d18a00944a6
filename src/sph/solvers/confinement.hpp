#pragma once

#include "sph/particles/fluid.hpp"

namespace thalweg::sph {

/// Walls fix the volume of water that has no free surface, and so its mean density. Left alone, the
/// errors of the scheme would move that, and with it the pressure everywhere.
class ConfinedDensity {
 public:
  explicit ConfinedDensity(Fluid& fluid) : fluid_(fluid), totals_(fluid.reduction()) {}

  /// Collective. If the water is confined, shifts a field so that its mean is `per_pressure` times
  /// the mean pressure of the fills. Ghosts follow.
  void restore_mean(Field field, double per_pressure);

 private:
  Fluid& fluid_;
  GroupReduction totals_;
};

}  // namespace thalweg::sph
