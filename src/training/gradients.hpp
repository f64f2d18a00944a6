#pragma once

// SFBC's family IV: the density of jittered particles in a periodic cube from -1 to 1, and its
// gradient in three forms.

#include <cstdint>
#include <vector>

#include "core/space.hpp"
#include "storage/hdf5.hpp"

namespace thalweg::training {

struct JitteredCube {
  std::int64_t side = 0;  ///< particles along each axis
  double neighbours = 0;
  double jitter = 0, jitter_mean = 0;  ///< a normal distribution's, along each axis
  std::int64_t frequency = 0;          ///< cells of the noise along each axis
  double scale = 0;                    ///< of the noise in the particles' volumes

  double spacing() const { return 2 / static_cast<double>(side); }
  double support() const;
};

/// Particles in that cube, with their kernel sums.
class Sample {
 public:
  struct Gradients {
    std::vector<Point3> naive, difference, symmetric;
  };

  Sample(std::vector<Point3> at, std::vector<double> sizes, double support);

  Gradients gradients_of(const std::vector<double>& field) const;

  std::vector<Point3> positions;
  std::vector<double> volumes, densities;
  std::vector<double> neighbour_counts;  ///< with the particle itself

 private:
  double support_;
};

void write_jittered_cube(const JitteredCube& cube, std::uint64_t seed, h5::File& file);

}  // namespace thalweg::training
