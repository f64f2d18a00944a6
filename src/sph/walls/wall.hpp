#pragma once

// A body as kernels see it, and what it adds to the sums of the particles near it.

#include "geometry/distance.hpp"
#include "sph/pairs.hpp"

namespace thalweg::sph {

struct Wall {
  Form<float> form;
  Ticks anchor;         ///< a point of the domain, from which offsets fit 32 bits
  Vec3<float> centre;   ///< from the anchor
  Vec3<float> period;   ///< zero where it does not repeat
  Cloud points;         ///< of the solid near its surface
  const float* volume;  ///< of each of those, over that of a particle
  Vec3<float> velocity;
  bool no_slip;
  float adhesion;
  int load;  ///< its place among the bodies whose loads are wanted, or -1

  /// From its centre, or that of its nearest image.
  THALWEG_INLINE Vector offset_of(const Model& model, const Own& own) const {
    Vector offset = model.tick * own.offset_from(anchor) - as<Real>(centre);
    for (int axis = 0; axis < 3; ++axis) {
      if (period[axis] > 0)
        offset[axis] -= period[axis] * floor(offset[axis] / period[axis] + 0.5F);
    }
    return offset;
  }
};

struct WallList {
  const Wall* first;
  int count;

  THALWEG_INLINE const Wall* begin() const { return first; }
  THALWEG_INLINE const Wall* end() const { return first + count; }
};

THALWEG_INLINE bool is_within_reach(const Model& model, Real distance) {
  return any(distance < model.support * model.tick + model.spacing);
}

/// Integrals of the kernel over a solid.
struct WallMoments {
  Real share = 0;                   ///< of W
  Vector gradient = zero_vector();  ///< of grad W, which points into the solid
  Symmetric3<Real> second{0, 0, 0,
                          0, 0, 0};  ///< of -offset times grad W: the identity, deep inside
  int pairs = 0;

  WallMoments() = default;

  THALWEG_INLINE WallMoments(const Model& model, const Own& own, const Wall& wall) {
    pairs = for_each_pair(model, own, wall.points, [&](const auto& pair) THALWEG_STAGE {
      const Real volume = wall.volume[pair.other];
      const Vector weighted = (volume * pair.slope) * pair.offset;
      share = multiply_add(volume, pair.value(), share);
      gradient = gradient + weighted;
      second.add_outer(weighted, pair.offset);
    });
    share = share * model.value_scale;
    gradient = -model.gradient_scale * gradient;
    second = second.times(model.gradient_scale * model.tick);
  }

  THALWEG_INLINE void add(const WallMoments& other) {
    share += other.share;
    gradient = gradient + other.gradient;
    second = second.plus(other.second);
    pairs += other.pairs;
  }
};

/// The acceleration by a no-slip wall, whose solid continues the velocity in a straight line
/// through that of its surface (Takeda, Miyama and Sekiya 1994).
THALWEG_INLINE Vector wall_friction(const Model& model, const Wall& wall,
                                    const WallMoments& moments, Real distance,
                                    const Vector& velocity) {
  if (!wall.no_slip) return zero_vector();
  const Real rate =
      (2 * model.wall_viscosity) * length(moments.gradient) / max(distance, Real(model.clearance));
  return rate * (as<Real>(wall.velocity) - velocity);
}

/// The acceleration that keeps sound from ringing between particles and a wall.
THALWEG_INLINE Vector wall_damping(const Model& model, const WallMoments& moments,
                                   const Vector& velocity) {
  return (-model.wall_damping * dot(velocity, moments.gradient)) * moments.gradient;
}

/// All walls together.
struct Surroundings : WallMoments {
  Vector drag = zero_vector();  ///< friction and damping
  Real distance;                ///< to the nearest, up to the support radius

  THALWEG_INLINE Surroundings(const Model& model, const Own& own, const WallList& walls,
                              const Vector& velocity)
      : distance(model.support * model.tick) {
    for (const Wall& wall : walls) {
      const Real to_wall = nearest(wall.form, wall.offset_of(model, own)).distance;
      if (!is_within_reach(model, to_wall)) continue;
      const WallMoments moments(model, own, wall);
      add(moments);
      drag = drag + wall_friction(model, wall, moments, to_wall, velocity) +
             wall_damping(model, moments, velocity);
      distance = min(distance, to_wall);
    }
  }
};

}  // namespace thalweg::sph
