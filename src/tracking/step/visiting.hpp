#pragma once

// Tracers in a Patch leave the vectorised path for their advection alone.

#include "tracking/step/flight.hpp"

namespace thalweg {

THALWEG_INLINE Patch::Visitor visitor_of(const Patch& patch, const Flight& flight, int lane) {
  const auto sum = [&](Real a, Real b, Real c) THALWEG_STAGE {
    return double{lane_of(a, lane)} + lane_of(b, lane) + lane_of(c, lane);
  };
  const Position& at = flight.at;
  return patch.find(
      {sum(at.origin.a, at.origin.c, at.offset.x), sum(at.origin.b, at.origin.d, at.offset.y)},
      lane_of(flight.fraction, lane));
}

/// These take the patch by value. A call that could see the Task would hide from the compiler that
/// the plain kernel has no Extras.
THALWEG_CALLED Mask is_in_patch(const Patch patch, const Flight& flight) {
  Real depth = 0.0F;
  for (int lane = 0; lane < lanes; ++lane) {
    if (lane_of(flight.moving, lane)) set_lane(depth, lane, visitor_of(patch, flight, lane).depth);
  }
  return depth > 0.0F;
}

/// Adds the patch's advection to a move that holds only mixing. Swimmers keep their own depth.
THALWEG_CALLED void carry_in_patch(const Patch patch, Flight& flight, Mask visits) {
  for (int lane = 0; lane < lanes; ++lane) {
    if (!lane_of(visits, lane)) continue;
    const Patch::Visitor visitor = visitor_of(patch, flight, lane);
    if (visitor.depth == 0) continue;
    Vec2<float> move{lane_of(flight.move.x, lane), lane_of(flight.move.y, lane)};
    const float fraction = patch.carry(visitor, lane_of(flight.dt * flight.share, lane), move);
    set_lane(flight.move.x, lane, move.x);
    set_lane(flight.move.y, lane, move.y);
    if (!lane_of(flight.nature.swims, lane) && lane_of(flight.ending, lane) == 0)
      set_lane(flight.fraction, lane, fraction);
  }
}

}  // namespace thalweg
