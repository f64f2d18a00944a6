#pragma once

#include "geometry/rotation.hpp"

namespace thalweg::sph {

/// A force, and its torque.
struct Wrench {
  Point3 force, torque;

  Wrench plus(const Wrench& other) const { return {force + other.force, torque + other.torque}; }
  /// About a point from which the old one lies at `arm`.
  Wrench moved(const Point3& arm) const { return {force, torque + cross(arm, force)}; }
};

/// What the water does to a body, about its shape's centre. Contact counts as pressure.
struct Load {
  Wrench pressure, friction;

  Wrench total() const { return pressure.plus(friction); }
};

/// From where the body starts, and about its pivot.
struct BodyState {
  Pose pose;
  Point3 velocity{}, spin{};
};

}  // namespace thalweg::sph
