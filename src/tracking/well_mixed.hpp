#pragma once

// One substep of the well-mixed scheme.

#include "core/lanes.hpp"
#include "core/random.hpp"
#include "tracking/local_flow.hpp"
#include "tracking/mixing.hpp"
#include "tracking/model.hpp"
#include "tracking/squadron.hpp"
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
  const Vec3<Real> velocity =
      Velocity(model, fields, at.cell, local, fraction, depth).at(local, fraction * depth);
  return {velocity.x, velocity.y, velocity.z / depth};
}

/// The midpoint rule's velocity; its vertical part is the rate of change of the depth fraction.
/// A midpoint in or close to the particle's own cell takes that cell's polynomial, and needs no
/// walk.
template <class Velocity>
THALWEG_INLINE Vec3<Real> midpoint_velocity(const Model& model, const Flight& flight) {
  const CellFields fields(model, flight.at.cell);
  const Bilinear<Real> depth_field = fields[field_row::depth];
  const Vec2<Real> local = flight.frame.local;
  const Real depth = depth_field(local);
  const Velocity nearby(model, fields, flight.at.cell, local, flight.fraction, depth);
  const Vec3<Real> first = nearby.at(local, flight.fraction * depth);
  const Real half = 0.5F * flight.dt;
  const Vec2<Real> half_move = half * first.horizontal();
  const Vec2<Real> middle = flight.frame.after(half_move);
  const Real fraction = multiply_add(half, first.z / depth, flight.fraction);
  const Real middle_depth = max(depth_field(middle), 0.25F * depth);
  Vec3<Real> velocity = nearby.at(middle, fraction * middle_depth);
  if constexpr (Velocity::layered) velocity.z = velocity.z / middle_depth;

  const Mask far = flight.going && (max(abs(middle.x - 0.5F), abs(middle.y - 0.5F)) > 0.75F ||
                                    nearby.leaves_layer(middle, fraction * middle_depth));
  if (any(far)) [[unlikely]] {
    const Real risen = select(far, reflect_in_column(fraction), flight.fraction);
    const Vec3<Real> ahead = velocity_ahead<Velocity>(model, flight.at, half_move, risen, far);
    velocity = {select(far, ahead.x, velocity.x), select(far, ahead.y, velocity.y),
                select(far, ahead.z, velocity.z)};
  }
  return velocity;
}

/// Horizontal mixing comes once a step, however many substeps advection takes: it keeps a cloud
/// uniform only if its step is the same everywhere.
THALWEG_INLINE void plan_move(const Model& model, Flight& flight) {
  const HorizontalMixing mixing(CellFields(model, flight.at.cell), flight.frame, model.isotropic,
                                flight.span);
  const Vec2<Real> none{0.0F, 0.0F};
  const Mask now = flight.ends_step() && !flight.at.is_rough();
  flight.rough = flight.ends_step() && flight.at.is_rough();
  flight.mixing = mixing.covariance();
  flight.move = multiply_add(flight.dt, flight.velocity.horizontal(),
                             select(now, mixing.move(flight.sideways), none));
}

/// Where depth or mixing change much within a jump, the jump is only a proposal. Accepting it by
/// the Metropolis rule keeps a uniform cloud exactly uniform, over a cliff or up to a shore.
THALWEG_INLINE Arrival mix_by_metropolis(const Model& model, const Leg& leg, Flight& flight,
                                         Mask trying) {
  const auto proposal_at = [&](const Position& at) THALWEG_STAGE {
    HorizontalMixing mixing(CellFields(model, at.cell), at.frame(), model.isotropic, flight.span);
    mixing.tame();
    return mixing;
  };
  const HorizontalMixing here = proposal_at(flight.at);
  Vec2<Real> move = here.move(flight.sideways);
  Position end = flight.at;
  // Mirror reflections can be retraced exactly, which the rule relies on.
  const Arrival arrival = walk(model.shapes, end, move, trying, {1.0F, 0.0F, 1.0F});
  const Real chance = uniform(flight.draw(model, leg, 1).a);
  const Mask moves = arrival.left || here.accepts(flight.sideways, proposal_at(end), -move, chance);
  flight.at.start(model.shapes, select(moves, end.cell, flight.at.cell),
                  select(moves, end.offset, flight.at.offset));
  return arrival;
}

THALWEG_INLINE void move_vertically(const Model& model, Flight& flight) {
  const CellFields fields(model, flight.at.cell);
  const Vec2<Real> local = flight.frame.local;
  const Real shear = max(fields[field_row::shear_velocity](local), Real(0.0F));
  const Real spread = model.vertical_beta * shear * flight.dt / fields[field_row::depth](local);
  const Real carried = multiply_add(flight.dt, flight.velocity.z, flight.fraction);
  const Real mixed = model.parabolic
                         ? mix_parabolically(reflect_in_column(carried), spread, flight.upward)
                         : mix_evenly(carried, spread, flight.upward.x);
  flight.fraction = select(flight.going, mixed, flight.fraction);
}

template <class Velocity>
THALWEG_INLINE void well_mixed_substep(const Model& model, const ParticleData& particles,
                                       const Leg& leg, Squadron& squadron) {
  squadron.each([&](Flight& flight) THALWEG_STAGE { flight.random = flight.draw(model, leg, 0); });
  squadron.each([&](Flight& flight) THALWEG_STAGE {
    flight.sideways = normal_pair(flight.random.a);
    if constexpr (Velocity::layered) flight.upward = normal_pair(flight.random.b);
  });
  squadron.each([&](Flight& flight) THALWEG_STAGE {
    flight.frame = flight.at.frame();
    flight.dt = flight.left / max(ceil(flight.left * flight.at.substep_rate()), Real(1.0F));
  });
  squadron.each([&](Flight& flight) THALWEG_STAGE {
    flight.velocity = midpoint_velocity<Velocity>(model, flight);
  });
  squadron.each([&](Flight& flight) THALWEG_STAGE { plan_move(model, flight); });
  if constexpr (Velocity::layered) {
    squadron.each([&](Flight& flight) THALWEG_STAGE { move_vertically(model, flight); });
  }
  const auto leave = [&](Flight& flight, const Arrival& arrival) THALWEG_STAGE {
    if (any(arrival.left)) [[unlikely]] {
      flight.meet_fate(model, particles, leg, arrival.left, fate::exited, 1.0F - arrival.unused);
    }
  };
  squadron.each([&](Flight& flight) THALWEG_STAGE {
    leave(flight, walk(model.shapes, flight.at, flight.move, flight.going, flight.mixing));
  });
  squadron.each([&](Flight& flight) THALWEG_STAGE {
    if (const Mask trying = flight.going && flight.rough; any(trying)) {
      leave(flight, mix_by_metropolis(model, leg, flight, trying));
    }
    flight.end_substep(leg);
  });
}

}  // namespace thalweg
