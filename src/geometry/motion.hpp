#pragma once

// Movements that are given in advance.

#include <functional>
#include <vector>

#include "geometry/rotation.hpp"

namespace thalweg {

struct Motion {
  std::function<Pose(double)> at;
  std::vector<double>
      telling_times;  ///< rising; between them it goes as far and as fast as it ever does
};

/// A shift, and the vector of a rotation in radians.
struct Displacement {
  Point3 shift{}, rotation{};

  Pose pose(double share = 1) const { return {share * shift, rotation_by(share * rotation)}; }
};

struct Keyframe {
  double time;
  Displacement to;
};

/// Holds the first and the last. A smooth one is cubic, and never overshoots a keyframe.
Motion through(std::vector<Keyframe> keyframes, bool is_smooth);

struct Oscillation {
  double period = 1;
  double phase = 0;  ///< of a sine, in radians
  double start = 0;
  double stop = 0;  ///< it fades out from here
  double ramp = 0;  ///< the seconds in which it grows and fades
};

/// It starts where the body is drawn, whatever the phase.
Motion harmonic(const Displacement& amplitude, const Oscillation& oscillation);

/// Of linear waves, from their period.
double wave_number(double period, double depth, double gravity);

/// The height of the waves over the stroke at the surface (Biésel and Suquet 1951). A flap's hinge
/// is so far below the surface, and at most at the bed.
double piston_gain(double wave_number, double depth);
double flap_gain(double wave_number, double depth, double hinge_depth);

}  // namespace thalweg
