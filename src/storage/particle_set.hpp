#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "core/space.hpp"
#include "parallel/communicator.hpp"

namespace thalweg {

/// Which particles of a file.
struct ParticleChoice {
  std::optional<std::int64_t> frame;  ///< or else the last
  std::string zone;                   ///< of a CGNS file; empty where it has just one

  /// Refuses a frame that is not among the file's.
  std::int64_t frame_among(std::int64_t frames, const std::string& file) const;
};

/// One frame of particles in a file, in SI units, to be read a part at a time.
struct ParticleSet {
  template <class T>
  using Reader = std::function<std::vector<T>(Range)>;

  std::int64_t count = 0;
  double time = 0;
  bool is_flat = false;      ///< it has x and y alone
  Reader<Point3> positions;  ///< NaN for a particle that is absent
  // Each may be empty.
  Reader<Point3> velocities;
  Reader<double> pressures;  ///< above that of the air
};

/// From a reader for each component. An empty one gives zeros.
ParticleSet::Reader<Point3> joined_components(const Vec3<ParticleSet::Reader<double>>& parts);

}  // namespace thalweg
