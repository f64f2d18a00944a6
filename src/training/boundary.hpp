#pragma once

#include <string>
#include <vector>

#include "training/moment.hpp"

namespace thalweg::training {

/// The pieces of solid that the solvers sum over, as boundary particles.
struct Boundary {
  /// Where the bodies start.
  explicit Boundary(const sph::Scene& scene);

  /// At a moment, with the mean velocity until the next.
  Boundary moved(const sph::Scene& scene, const Moment& now, const Moment& next) const;

  /// What changes as bodies move. `group` ends in a slash.
  void write_motion(h5::File& file, const std::string& group) const;

  std::vector<Point3> positions, normals, velocities;
  std::vector<double> areas;
  std::vector<std::int64_t> bodies;
};

/// Zero along an axis that has none.
Point3 period_of(const sph::Scene& scene);

}  // namespace thalweg::training
