// The scheme of fluvial-particle 0.0.6, so that its studies carry over; docs/methods.md lists its
// rules. It takes whole steps, with everything evaluated at the old position.

#include "tracking/step/events.hpp"
#include "tracking/step/kernel.hpp"

namespace thalweg {
namespace {

class FluvialParticle {
 public:
  template <class Velocity>
  THALWEG_INLINE static void substep(const Task& task, Squadron& squadron) {
    squadron.each([&](Flight& flight) THALWEG_STAGE { flight.random = flight.draw(task, 0); });
    squadron.each([&](Flight& flight) THALWEG_STAGE {
      flight.sideways = normal_pair(flight.random.a);
      if constexpr (Velocity::layered) flight.upward = normal_pair(flight.random.b);
    });
    squadron.each([&](Flight& flight) THALWEG_STAGE {
      flight.frame = flight.at.frame();
      flight.dt = flight.left;
      begin_events(task, flight, 0);
      plan_move<Velocity>(task, flight);
    });
    squadron.each([&](Flight& flight) THALWEG_STAGE {
      move_vertically(task, flight, move_sideways(task, flight));
      end_events(task, flight);
    });
  }

 private:
  /// Scales the deviates to metres, and turns them to lie along and across the velocity.
  template <class Velocity>
  THALWEG_INLINE static void plan_move(const Task& task, Flight& flight) {
    const Model& model = task.model;
    const CellFields fields = flight.fields(model);
    const Vec2<Real> local = flight.frame.local;
    const Real depth = fields.depth(local);
    flight.velocity = Velocity(model, fields, flight.at.cell, local, flight.fraction, depth)
                          .at(local, flight.fraction * depth);
    const Vec2<Real> velocity = flight.velocity.horizontal();
    const Real speed = length(velocity);
    const Real scale =
        depth *
        shear_velocity(model.friction_law, fields[field_row::shear_velocity](local), speed, depth);
    const auto deviation = [&](float beta, float viscosity) THALWEG_STAGE {
      return sqrt((flight.dt + flight.dt) * multiply_add(Real(beta), scale, Real(viscosity)));
    };
    flight.sideways = {flight.sideways.x * deviation(model.along_beta, model.eddy_viscosity),
                       flight.sideways.y * deviation(model.across_beta, model.eddy_viscosity)};
    flight.upward.x =
        Velocity::layered ? flight.upward.x * deviation(model.vertical_beta, 0) : Real(0.0F);
    const Vec2<Real> along =
        select(speed > 0.0F, (1.0F / speed) * velocity, Vec2<Real>{1.0F, 0.0F});
    flight.move =
        flight.dt * velocity + flight.sideways.x * along + flight.sideways.y * left_of(along);
    flight.mixing = {0.0F, 0.0F, 0.0F};  // its path is the straight line, for stations too
  }

  /// Returns the depth where the particles end.
  THALWEG_INLINE static Real move_sideways(const Task& task, Flight& flight) {
    const Water water = flight.water(task);
    const Symmetric2<Real> mirror{1.0F, 0.0F, 1.0F};
    Position end = flight.at;
    Vec2<Real> move = flight.share * flight.move;
    Arrival arrival = walk(water, end, move, flight.moving, mirror);
    if (const Mask again = arrival.reflected; any(again)) {
      end.adopt(water.shapes, again, flight.at);
      move = flight.share * flight.sideways;
      const Arrival second = walk(water, end, move, again, mirror);
      arrival = {(arrival.left && !again) || (second.left && !second.reflected),
                 select(again, second.unused, arrival.unused), second.reflected};
    }
    Real depth = CellFields(task.model, end.cell, flight.weight).depth(end.frame().local);
    if (const Mask stays = !arrival.left && (arrival.reflected || depth < task.model.min_depth);
        any(stays)) {
      end.adopt(water.shapes, stays, flight.at);
      depth = select(stays, flight.fields(task.model).depth(flight.frame.local), depth);
    }
    flight.at = end;
    flight.book_exit(arrival);
    return depth;
  }

  THALWEG_INLINE static void move_vertically(const Task& task, Flight& flight, Real depth) {
    const Model& model = task.model;
    Real rise = flight.velocity.z;
    if (model.extras.settles) {
      const Real falling = max(model.direction * rise - static_cast<float>(gravity) * flight.dt,
                               -model.direction * flight.nature.trait);
      rise = select(flight.nature.settles, model.direction * falling, rise);
    }
    Real fraction = flight.fraction + multiply_add(rise, flight.dt, flight.upward.x) / depth;
    if (model.extras.swims)
      fraction = select(flight.nature.swims, swimming_fraction(task, flight), fraction);
    flight.fraction =
        select(flight.moving, clamp(fraction, model.vertical_bound, 1 - model.vertical_bound),
               flight.fraction);
  }
};

}  // namespace

std::int64_t run_fluvial_particle(const Task& task, std::int64_t count) {
  return run_kernel<FluvialParticle, true>(task, count);
}

}  // namespace thalweg
