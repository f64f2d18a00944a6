#pragma once

// One substep of the well-mixed scheme.

#include "core/lanes.hpp"
#include "core/random.hpp"
#include "tracking/local_flow.hpp"
#include "tracking/mixing.hpp"
#include "tracking/model.hpp"
#include "tracking/walk.hpp"

namespace thalweg {

/// The velocity at the place that half a step leads to, found by walking there.
template <class Velocity>
THALWEG_INLINE Vec3<Real> velocity_ahead(const Model& model, Position at, Vec2<Real> half_move,
                                         Real fraction, Mask going) {
  walk(model.shapes, at, half_move, going, {1.0F, 0.0F, 1.0F});
  const CellFields fields(model, at.cell);
  const Vec2<Real> local = at.frame().local;
  const Real depth = fields[field_row::depth](local);
  const Vec3<Real> velocity = Velocity(model, fields, at.cell, local, fraction, depth).at(local, 0.0F);
  return {velocity.x, velocity.y, velocity.z / depth};
}

/// The midpoint rule's velocity; its vertical part is the rate of change of the depth fraction.
/// A midpoint in or close to the particle's own cell takes that cell's polynomial, and needs no walk.
template <class Velocity>
THALWEG_INLINE Vec3<Real> midpoint_velocity(const Model& model, const CellFields& fields,
                                            const Position& at, const LocalFrame<Real>& frame,
                                            const Bilinear<Real>& depth_field, Real fraction,
                                            Real dt, Mask going) {
  const Real depth = depth_field(frame.local);
  const Velocity nearby(model, fields, at.cell, frame.local, fraction, depth);
  const Vec3<Real> first = nearby.at(frame.local, 0.0F);
  const Real half = 0.5F * dt;
  const Vec2<Real> half_move = half * first.horizontal();
  const Real rise = half * first.z;
  const Vec2<Real> middle = frame.after(half_move);
  Vec3<Real> velocity = nearby.at(middle, rise);
  if constexpr (Velocity::layered) velocity.z = velocity.z / max(depth_field(middle), 0.5F * depth);

  const Mask far = going && (max(abs(middle.x - 0.5F), abs(middle.y - 0.5F)) > 0.75F ||
                             nearby.leaves_layer(rise));
  if (any(far)) [[unlikely]] {
    const Real risen = select(far, reflect_in_column(fraction + rise / depth), fraction);
    const Vec3<Real> ahead = velocity_ahead<Velocity>(model, at, half_move, risen, far);
    velocity = {select(far, ahead.x, velocity.x), select(far, ahead.y, velocity.y),
                select(far, ahead.z, velocity.z)};
  }
  return velocity;
}

template <class Velocity>
THALWEG_INLINE Arrival well_mixed_step(const Model& model, const CellFields& fields, Position& at,
                                       Real& fraction, Real dt, const Four<Word>& random,
                                       Mask going) {
  const LocalFrame<Real> frame = at.frame();
  const Bilinear<Real> depth_field = fields[field_row::depth];
  const Real depth = depth_field(frame.local);
  const Vec3<Real> velocity =
      midpoint_velocity<Velocity>(model, fields, at, frame, depth_field, fraction, dt, going);

  const Vec2<Real> normal = normal_pair(random.a, random.b);
  const HorizontalMixing mixing = model.isotropic ? isotropic_mixing(fields, frame, dt, normal)
                                                  : tensor_mixing(fields, frame, dt, normal);
  const Vec2<Real> move = multiply_add(dt, velocity.horizontal() + mixing.divergence, mixing.jump) +
                          drift_to_deep_water(mixing, depth, frame.gradient(depth_field), dt);

  if constexpr (Velocity::layered) {
    const Real shear = max(fields[field_row::shear_velocity](frame.local), Real(0.0F));
    const Real spread = model.vertical_beta * shear * dt / depth;
    const Real carried = multiply_add(dt, velocity.z, fraction);
    const Vec2<Real> vertical = normal_pair(random.c, random.d);
    const Real mixed = model.parabolic
                           ? mix_parabolically(reflect_in_column(carried), spread, vertical)
                           : mix_evenly(carried, spread, vertical.x);
    fraction = select(going, mixed, fraction);
  }
  return walk(model.shapes, at, move, going, mixing.tensor);
}

}  // namespace thalweg
