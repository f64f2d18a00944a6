#pragma once

#include <vector>

#include "sph/settings.hpp"

namespace thalweg::sph {

/// A line of particles that come through an emitter one after another.
struct Site {
  double across, up;  ///< from the emitter's centre
  double width, height;
  double area;

  /// The distance between its particles.
  double pitch(const Settings& settings) const { return settings.particle_volume() / area; }
};

/// They tile the part of its opening that no solid covers, from the bed up where it has a record.
/// An emitter that teleports has none.
std::vector<Site> sites_of(const Emitter& emitter, const Settings& settings);

}  // namespace thalweg::sph
