#pragma once

// A body as kernels see it, and what it adds to the sums of the particles near it.

#include "sph/walls/placed.hpp"
#include "sph/walls/wall_law.hpp"

namespace thalweg::sph {

/// Rounded, and kept so small that they can be added to a position.
THALWEG_INLINE Vec3<Int> whole_ticks(const Vector& ticks) {
  const auto whole = [](Real value) THALWEG_STAGE {
    return truncate(floor(clamp(value, Real(-1e9F), Real(1e9F)) + 0.5F));
  };
  return {whole(ticks.x), whole(ticks.y), whole(ticks.z)};
}

struct Wall : DeviceShape {
  /// Of the solid near its surface. Those of a wall that moves are along its own axes, and from its
  /// centre.
  SortedPoints points;
  const float* volume;  ///< of each of those, over that of a particle
  /// Of a thin plate, else null: the side from which each point is seen, or zero for all.
  const float* seen_from;
  ThinPlate plate;
  Flag moves;
  Vec3<float> velocity, spin;  ///< about its centre
  Vec3<float> sliding;         ///< of its surface along itself
  float lightness;             ///< bounds its acceleration by a pressure; zero unless it is dynamic
  Flag no_slip;
  Roughness roughness;
  float adhesion;
  int load;  ///< its place among the bodies whose loads are wanted, or -1

  THALWEG_INLINE Vector velocity_at(const Vector& offset) const {
    return moves ? as<Real>(velocity) + cross(as<Real>(spin), offset) : zero_vector();
  }

  /// Of a thin plate.
  THALWEG_INLINE Real side_at(const Model& model, const Vector& offset) const {
    return side_of_plate(turn.undo(offset), form.half, plate.across, model.support * model.tick);
  }

  /// Particles at an offset from its centre, among the points of a wall that moves.
  THALWEG_CALLED OwnParticles among_points(const Model& model, OwnParticles own,
                                           const Vector& offset) const {
    own.position = whole_ticks((1 / model.tick) * turn.undo(offset));
    TickBox& box = own.group.box;
    for (int lane = 0; lane < own.group.count; ++lane) {
      const Ticks at{lane_of(own.position.x, lane), lane_of(own.position.y, lane),
                     lane_of(own.position.z, lane)};
      // Lanes on both sides of the seam of a period lie far apart, and only make the search longer.
      box = lane == 0 ? TickBox{at, at} : box.with({at, at});
    }
    return own;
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

  THALWEG_INLINE WallMoments(const Model& model, const OwnParticles& particles, const Wall& wall,
                             const Vector& offset) {
    const OwnParticles own = wall.moves ? wall.among_points(model, particles, offset) : particles;
    const Real side = wall.seen_from != nullptr ? wall.side_at(model, offset) : Real(0);
    pairs = for_each_pair(model, own, wall.points, [&](const auto& pair) THALWEG_STAGE {
      Real volume = wall.volume[pair.other];
      if (wall.seen_from != nullptr && wall.seen_from[pair.other] != 0)
        volume = select(side * wall.seen_from[pair.other] > 0.0F, volume, Real(0));
      const Vector weighted = (volume * pair.slope) * pair.offset;
      share = multiply_add(volume, pair.value(), share);
      gradient = gradient + weighted;
      second.add_outer(weighted, pair.offset);
    });
    share = share * model.value_scale;
    gradient = -model.gradient_scale * gradient;
    second = second.times(model.gradient_scale * model.tick);
    if (!wall.moves) return;
    gradient = wall.turn(gradient);
    second = wall.turn(second);
  }

  THALWEG_INLINE void add(const WallMoments& other) {
    share += other.share;
    gradient = gradient + other.gradient;
    second = second.plus(other.second);
    pairs += other.pairs;
  }
};

/// Of all walls together.
THALWEG_INLINE WallMoments moments_of(const Model& model, const OwnParticles& own,
                                      const WallList& walls) {
  WallMoments all;
  for (const Wall& wall : walls) {
    const Vector offset = wall.offset_of(model, own);
    if (is_within_reach(model, wall.nearest(offset).distance))
      all.add(WallMoments(model, own, wall, offset));
  }
  return all;
}

/// The acceleration by a wall's shear stress, which the particles near it share. Here and below,
/// the velocity is relative to the wall.
THALWEG_INLINE Vector wall_friction(const Model& model, const Wall& wall,
                                    const WallMoments& moments, Real distance,
                                    const Vector& velocity, Real pressure) {
  if (!wall.no_slip) return zero_vector();
  const Vector slip = as<Real>(wall.sliding) - velocity;
  const Real away = max(distance, Real(model.clearance));
  const WallLayer layer{away, length(slip), away + submergence(model, pressure)};
  return (2.0F * length(moments.gradient) * wall_resistance(model, wall.roughness, layer)) * slip;
}

/// The acceleration that keeps sound from ringing between particles and a wall.
THALWEG_INLINE Vector wall_damping(const Model& model, const WallMoments& moments,
                                   const Vector& velocity) {
  const Real closing = dot(velocity, moments.gradient);
  // Four times as much in an impact, where it stands for the spray's loss.
  const Real impact = min(abs(closing) * (40 * model.spacing / model.speed), Real(3));
  return (-model.wall_damping * (impact + 1.0F) * closing) * moments.gradient;
}

/// All walls together.
struct NearbyWalls : WallMoments {
  Vector drag = zero_vector();  ///< friction and damping
  Real retreat = 0;             ///< the rate at which their own motion lowers the compression
  Real yielding = 0;            ///< bounds how fast a unit of pressure raises that
  Real distance;                ///< to the nearest, up to the support radius

  THALWEG_INLINE NearbyWalls(const Model& model, const OwnParticles& own, const WallList& walls,
                             const Vector& velocity, Real pressure)
      : distance(model.support * model.tick) {
    for (const Wall& wall : walls) {
      const Vector offset = wall.offset_of(model, own);
      const Real to_wall = wall.nearest(offset).distance;
      if (!is_within_reach(model, to_wall)) continue;
      const WallMoments moments(model, own, wall, offset);
      add(moments);
      const Vector of_wall = wall.velocity_at(offset);
      retreat += dot(of_wall, moments.gradient);
      if (wall.lightness > 0) yielding += wall.lightness * length(moments.gradient);
      drag = drag + wall_friction(model, wall, moments, to_wall, velocity - of_wall, pressure) +
             wall_damping(model, moments, velocity - of_wall);
      distance = min(distance, to_wall);
    }
  }
};

}  // namespace thalweg::sph
