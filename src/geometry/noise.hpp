#pragma once

// Smooth random fields that repeat. They come from the counter-based random numbers, so a seed has
// 64 bits and gives the same field on any machine.

#include <cstdint>

#include "core/space.hpp"

namespace thalweg {

/// Between -1 and 1. Each further octave has twice the frequency and half the height.
class Noise {
 public:
  Noise(std::uint64_t seed, int octaves, std::uint32_t variant = 0)
      : seed_(seed), octaves_(octaves), variant_(variant) {}

  /// Perlin's gradient noise, on a lattice of unit cells that repeats after `period` of them.
  double perlin(const Point3& at, const Vec3<std::int64_t>& period) const;
  /// His simplex noise in a plane. It does not repeat.
  double simplex(const Point& at) const;

 private:
  template <class Octave>
  double summed(const Octave& octave) const;
  /// A unit vector at a node of an octave's lattice.
  Point3 gradient(const Vec3<std::int64_t>& node, int octave) const;

  std::uint64_t seed_;
  int octaves_;
  std::uint32_t variant_;
};

/// A velocity without divergence: the curl of noise. It repeats over a box, which is flat along y
/// in two dimensions.
class Eddies {
 public:
  /// `speed` is the root mean square over the box, and `size` about that of the largest eddies.
  Eddies(std::uint64_t seed, const Box<double>& box, double speed, double size, int octaves);

  Point3 velocity(const Point3& at) const;

 private:
  std::uint64_t seed_;
  int octaves_;
  Point3 corner_;
  Vec3<std::int64_t> cells_{};
  Point3 cells_in_metre_{};
  double scale_ = 1;
};

}  // namespace thalweg
