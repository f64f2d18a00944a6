#pragma once

// One substep of the well-mixed scheme.

#include "core/lanes.hpp"
#include "core/random.hpp"
#include "tracking/step/advection.hpp"
#include "tracking/step/events.hpp"
#include "tracking/step/mixing.hpp"
#include "tracking/step/squadron.hpp"
#include "tracking/step/visiting.hpp"

namespace thalweg {

class WellMixed {
 public:
  template <class Velocity>
  THALWEG_INLINE static void substep(const Task& task, Squadron& squadron) {
    const Extras& extras = task.model.extras;
    const bool mixes_vertically = Velocity::layered || extras.settles;
    squadron.each([&](Flight& flight) THALWEG_STAGE {
      if (mixes_vertically) flight.random = flight.draw(task, 0);
      if (!Velocity::layered) flight.random.a = flight.draw_for_step(task);
    });
    squadron.each([&](Flight& flight) THALWEG_STAGE {
      flight.sideways = normal_pair(flight.random.a);
      if (mixes_vertically) flight.upward = normal_pair(flight.random.b);
    });
    squadron.each([&](Flight& flight) THALWEG_STAGE {
      flight.frame = flight.at.frame();
      choose_length(task, flight);
      begin_events(task, flight, 0.5F);
    });
    squadron.each([&](Flight& flight) THALWEG_STAGE {
      const CellFields fields = flight.fields(task.model);
      Vec3<Real> velocity = midpoint_velocity<Velocity>(task, flight, fields);
      const Mask visits =
          extras.patch.nodes != nullptr ? is_in_patch(extras.patch, flight) : Mask(false);
      if (extras.patch.nodes != nullptr) velocity = select(visits, thrice(Real(0.0F)), velocity);
      if (mixes_vertically) move_vertically(task, flight, fields, velocity.z, Velocity::layered);
      if (extras.own_velocity.x != nullptr) add_own_motion(task, flight, fields, velocity);
      if (extras.swims) {
        flight.fraction = select(flight.moving && flight.nature.swims,
                                 swimming_fraction(task, flight), flight.fraction);
      }
      plan_move(task, flight, fields, velocity.horizontal());
      if (extras.patch.nodes != nullptr && any(visits))
        carry_in_patch(extras.patch, flight, visits);
      flight.way.start(flight.at, flight.move, flight.moving);
    });
    squadron.each_while([&](Flight& flight) THALWEG_STAGE { return flight.way.goes_on(flight.at); },
                        [&](Flight& flight) THALWEG_STAGE {
                          flight.way.hop(flight.water(task), flight.at, flight.move, flight.mixing);
                        });
    squadron.each([&](Flight& flight) THALWEG_STAGE {
      flight.book_exit(flight.way.arrival);
      if (const Mask trying = flight.rough && flight.ending == 0; any(trying))
        mix_by_metropolis(task, flight, trying);
      end_events(task, flight);
    });
  }

 private:
  THALWEG_INLINE static void choose_length(const Task& task, Flight& flight) {
    Real rate = flight.at.substep_rate();
    if (task.model.extras.settles) {
      // A grain falls a fiftieth of the depth in a substep, or takes 16 substeps.
      const Real depth = CellFields(task.model, flight.at.cell, 0.0F).depth(flight.frame.local);
      const Real falling =
          min(50.0F * abs(flight.nature.trait) / depth, Real(16 * task.model.ticks_a_second));
      rate = select(flight.nature.settles && flight.moving, max(rate, falling), rate);
    }
    flight.dt = flight.left / max(ceil(flight.left * rate), Real(1.0F));
  }

  /// One that swims into the bed or the surface stays there.
  THALWEG_INLINE static void add_own_motion(const Task& task, Flight& flight,
                                            const CellFields& fields, Vec3<Real>& velocity) {
    const Vec3<const float*>& own = task.model.extras.own_velocity;
    velocity.x += load<Real>(own.x + flight.first);
    velocity.y += load<Real>(own.y + flight.first);
    const Real rise = load<Real>(own.z + flight.first) / fields.depth(flight.frame.local);
    flight.fraction =
        select(flight.moving && flight.ending == 0,
               clamp(multiply_add(flight.dt, rise, flight.fraction), 0, 1), flight.fraction);
  }

  /// Half a substep of settling, from `part` of the way through it. The bed takes the grains that
  /// settle onto it, and not those that a jump brings there, so the deposition is w C at the bed.
  THALWEG_INLINE static Real settle(Flight& flight, Real fraction, Real fall, Mask sticks,
                                    float part) {
    flight.book(sticks && fall > fraction, fate::deposited,
                multiply_add(Real(0.5F), fraction / fall, Real(part)));
    return clamp(fraction - fall, 0, 1);
  }

  THALWEG_INLINE static void move_vertically(const Task& task, Flight& flight,
                                             const CellFields& fields, Real rise, bool layered) {
    const Model& model = task.model;
    const Real shear = max(fields[field_row::shear_velocity](flight.frame.local), Real(0.0F));
    const Real exposure = flight.dt / fields.depth(flight.frame.local);
    const Real spread = model.vertical_beta * shear * exposure;
    const auto mix = [&](Real fraction) THALWEG_STAGE {
      const Real carried = multiply_add(flight.dt, rise, fraction);
      return model.parabolic ? mix_parabolically(reflect_in_column(carried), spread, flight.upward)
                             : mix_evenly(carried, spread, flight.upward.x);
    };
    if (!model.extras.settles) {
      flight.fraction = select(flight.moving, mix(flight.fraction), flight.fraction);
      return;
    }
    // Settling on both sides of the mixing is of second order (Strang 1968).
    const Mask grain = flight.moving && flight.nature.settles;
    const Real fall = select(grain, 0.5F * flight.nature.trait * exposure, Real(0.0F));
    const Mask sticks = grain && shear < flight.nature.critical_shear_velocity;
    const Real fraction =
        settle(flight, mix(settle(flight, flight.fraction, fall, sticks, 0)), fall, sticks, 0.5F);
    flight.fraction =
        select(layered ? flight.moving : grain,
               select(flight.ending == fate::deposited, Real(0.0F), fraction), flight.fraction);
  }

  THALWEG_INLINE static HorizontalMixing mixing_at(const Task& task, const Flight& flight,
                                                   const CellFields& fields,
                                                   const LocalFrame<Real>& frame) {
    return {fields, frame, task.model.isotropic, flight.span,
            task.model.extras.swims ? &flight.nature.floats : nullptr};
  }

  /// Horizontal mixing comes once a step, however many substeps advection takes: it keeps a cloud
  /// uniform only if its step is the same everywhere.
  THALWEG_INLINE static void plan_move(const Task& task, Flight& flight, const CellFields& fields,
                                       Vec2<Real> velocity) {
    const HorizontalMixing mixing = mixing_at(task, flight, fields, flight.frame);
    const Mask now = flight.ends_step() && !flight.at.is_rough();
    flight.rough = flight.moving && flight.ends_step() && flight.at.is_rough();
    flight.mixing = mixing.covariance();
    flight.move = multiply_add(flight.dt, velocity,
                               select(now, mixing.move(flight.sideways), Vec2<Real>{0.0F, 0.0F}));
    if (task.model.extras.any()) flight.move = flight.share * flight.move;
  }

  /// Where depth or mixing change much within a jump, the jump is only a proposal. Accepting it by
  /// the Metropolis rule keeps a uniform cloud exactly uniform, over a cliff or up to a shore.
  THALWEG_INLINE static void mix_by_metropolis(const Task& task, Flight& flight, Mask trying) {
    const auto proposal_at = [&](const Position& at) THALWEG_STAGE {
      HorizontalMixing mixing =
          mixing_at(task, flight, CellFields(task.model, at.cell, flight.weight), at.frame());
      mixing.tame();
      return mixing;
    };
    const HorizontalMixing here = proposal_at(flight.at);
    Vec2<Real> move = here.move(flight.sideways);
    Position end = flight.at;
    // Mirror reflections can be retraced exactly, which the rule relies on.
    const Arrival arrival = walk(flight.water(task), end, move, trying, {1.0F, 0.0F, 1.0F});
    const Real chance = uniform(flight.draw(task, 1).a);
    flight.at.adopt(task.model.shapes,
                    arrival.left || here.accepts(flight.sideways, proposal_at(end), -move, chance),
                    end);
    flight.book_exit(arrival);
  }
};

}  // namespace thalweg
