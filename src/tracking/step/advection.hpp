#pragma once

// The midpoint rule. The vertical part of these velocities is the rate of change of the depth
// fraction.

#include "tracking/step/flight.hpp"
#include "tracking/step/local_flow.hpp"
#include "tracking/step/mixing.hpp"
#include "tracking/step/walk.hpp"

namespace thalweg {

/// The velocity at the place that half a step leads to, found by walking there.
template <class Velocity>
THALWEG_INLINE Vec3<Real> velocity_ahead(const Task& task, const Flight& flight,
                                         Vec2<Real> half_move, Real fraction, Mask going) {
  Position at = flight.at;
  walk(flight.water(task), at, half_move, going, {1.0F, 0.0F, 1.0F});
  const CellFields fields(task.model, at.cell, flight.weight);
  const Vec2<Real> local = at.frame().local;
  const Real depth = fields.depth(local);
  const Vec3<Real> velocity =
      Velocity(task.model, fields, at.cell, local, fraction, depth).at(local, fraction * depth);
  return {velocity.x, velocity.y, velocity.z / depth};
}

/// A midpoint in or close to the particle's own cell takes that cell's polynomial, and needs no
/// walk.
template <class Velocity>
THALWEG_INLINE Vec3<Real> midpoint_velocity(const Task& task, const Flight& flight,
                                            const CellFields& fields) {
  const Vec2<Real> local = flight.frame.local;
  const Real depth = fields.depth(local);
  const Velocity nearby(task.model, fields, flight.at.cell, local, flight.fraction, depth);
  const Vec3<Real> first = nearby.at(local, flight.fraction * depth);
  const Real half = 0.5F * flight.dt;
  const Vec2<Real> half_move = half * first.horizontal();
  const Vec2<Real> middle = flight.frame.after(half_move);
  Real upward = first.z;
  if (task.model.extras.settles)
    upward -= select(flight.nature.settles, flight.nature.trait, Real(0.0F));
  const Real fraction = clamp(multiply_add(half, upward / depth, flight.fraction), 0, 1);
  const Real middle_depth = max(fields.depth(middle), 0.25F * depth);
  Vec3<Real> velocity = nearby.at(middle, fraction * middle_depth);
  if constexpr (Velocity::layered) velocity.z = velocity.z / middle_depth;

  const Mask far = flight.moving && (max(abs(middle.x - 0.5F), abs(middle.y - 0.5F)) > 0.75F ||
                                     nearby.leaves_layer(middle, fraction * middle_depth));
  if (any(far)) [[unlikely]] {
    const Vec3<Real> ahead = velocity_ahead<Velocity>(task, flight, half_move, fraction, far);
    velocity = {select(far, ahead.x, velocity.x), select(far, ahead.y, velocity.y),
                select(far, ahead.z, velocity.z)};
  }
  return velocity;
}

}  // namespace thalweg
