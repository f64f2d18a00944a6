#pragma once

// SFBC's family I: compressible SPH on a periodic line from -1 to 1.

#include <cstdint>
#include <string>

#include "storage/hdf5.hpp"

namespace thalweg::training {

struct GasLine {
  std::string origin;
  std::int64_t particles = 0, steps = 0;
  double step = 0;
  double stiffness = 0;  ///< the square of the speed of sound
  double rest_density = 0;
  double alpha = 0, beta = 0;
  double support_in_radii = 0;
  // The first density, over the rest density, is `offset` plus `magnitude` times the noise.
  bool is_simplex = false;
  double frequency = 0, radius = 0;  ///< the noise is read around a circle of their product
  int octaves = 0;
  double magnitude = 0, offset = 0;
  double speed = 0;  ///< times another noise, the first velocity

  /// A particle's mass over the rest density.
  double area() const { return 2 * offset / static_cast<double>(particles); }
  double support() const { return support_in_radii * area() / 2; }
  /// Beyond it, the Runge-Kutta steps let sound or viscosity blow up.
  double longest_step() const;
};

void write_gas_line(const GasLine& gas, std::uint64_t seed, h5::File& file);

}  // namespace thalweg::training
