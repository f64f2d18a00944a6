#pragma once

// Moving particles, without letting any into a solid.

#include "sph/particles/loops.hpp"

namespace thalweg::sph {

/// Adds to a body's Load the momentum that particles at `offset` from its centre lost to it.
THALWEG_INLINE void add_load(const LoadCounters& loads, const Wall& wall, bool is_friction,
                             const OwnParticles& own, const Vector& offset, const Vector& lost) {
  std::int64_t* counters = loads.of(wall.load, own.group.first) + (is_friction ? 6 : 0);
  add_to(counters, own, loads.per_speed * lost);
  add_to(counters + 3, own, cross(loads.per_length * offset, loads.per_speed * lost));
}

/// Shortens a move that would end too near a wall, or pass through it, and takes away the velocity
/// into it. It looks at the `pending` lanes, and returns those that it turned aside.
THALWEG_INLINE Mask hold_off(const FluidView& fluid, const Wall& wall, const OwnParticles& own,
                             Mask pending, bool counts_load, Vector& move, Vector& velocity) {
  const float clearance = fluid.model.clearance;
  const Vector offset = wall.offset_of(fluid.model, own);
  const NearestSurface<Real> before = wall.nearest(offset);
  pending = pending && before.distance < 1.001F * clearance + length(move);
  if (!any(pending)) return Mask(false);
  const Real through = max(-before.distance - dot(move, before.normal), Real(0));
  move = select(pending, multiply_add(through, before.normal, move), move);
  const NearestSurface<Real> after = wall.nearest(offset + move);
  // A particle that rests there must have no velocity into the wall, however small its move.
  // Continuity would take that for water that leaves, and the volume would shrink.
  const Mask touches = pending && after.distance < 1.001F * clearance;
  move = select(touches, multiply_add(max(clearance - after.distance, Real(0)), after.normal, move),
                move);
  const Real closing = min(dot(velocity - wall.velocity_at(offset), after.normal), Real(0));
  const Vector lost = select(touches, closing, Real(0)) * after.normal;
  velocity = velocity - lost;
  if (counts_load && wall.load >= 0 && any(touches))
    add_load(fluid.loads, wall, false, own, offset, lost);
  return touches && after.distance < 0.999F * clearance;
}

/// Moves a group's particles and sets their velocity.
THALWEG_INLINE void drift(const FluidView& fluid, const OwnParticles& own, Vector move,
                          Vector velocity, bool counts_load = true) {
  const Model& model = fluid.model;
  // The search and the halos stay sound even in the step in which a run blows up.
  const Real most = model.smoothing_length();
  for (int axis = 0; axis < 3; ++axis) move[axis] = clamp(move[axis], -most, most);
  Mask touches(true);
  for (int round = 0; round < 4 && any(touches); ++round) {
    const Mask pending = touches;
    touches = Mask(false);
    for (const Wall& wall : fluid.walls)
      touches = hold_off(fluid, wall, own, pending, counts_load, move, velocity) || touches;
  }
  if (any(touches)) {  // in a wedge, where walls push it back and forth
    for (const Wall& wall : fluid.walls) {
      const Real distance = wall.nearest(wall.offset_of(model, own) + move).distance;
      move = select(touches && distance < 0.25F * model.clearance, zero_vector(), move);
    }
  }
  const auto ticks = [&](Real metres) THALWEG_STAGE {
    return truncate(floor(clamp(metres, -3.0F * most, 3.0F * most) * (1 / model.tick) + 0.5F));
  };
  own.write(fluid.position, own.position + Vec3<Int>{ticks(move.x), ticks(move.y), ticks(move.z)});
  own.write(fluid.velocity, velocity);
}

}  // namespace thalweg::sph
