#pragma once

#include <vector>

#include "geometry/rotation.hpp"
#include "sph/engine.hpp"
#include "storage/result.hpp"

namespace thalweg::training {

/// All the water of an SPH run at one time.
struct Moment {
  struct Particle {
    std::int64_t id;
    Point3 position, velocity;
    double density, pressure;
  };

  /// Of an engine on one rank.
  static Moment of(const sph::FluidEngine& engine, double time);
  /// Of some columns of a result's frame.
  static Moment of(const Result& result, std::int64_t frame,
                   const std::vector<std::int64_t>& columns);

  const Particle* find(std::int64_t id) const;

  double time = 0;
  std::int64_t steps = -1;          ///< so far; negative if a result does not say
  std::vector<Particle> particles;  ///< in the order of their ids
  std::vector<Pose> poses;          ///< of each body, if any moves
};

}  // namespace thalweg::training
