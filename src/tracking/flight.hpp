#pragma once

// A pack of particles during a leg, and what the stages of a step hand to one another.

#include <cstdint>

#include "core/lanes.hpp"
#include "core/random.hpp"
#include "tracking/model.hpp"
#include "tracking/particle_data.hpp"
#include "tracking/step_clock.hpp"
#include "tracking/walk.hpp"

namespace thalweg {

struct Flight {
  std::int64_t first;  ///< the slot of its first particle
  TwoWords<Word> id;
  Position at;
  Real fraction;
  Mask going;

  // Each lane keeps its own time, since some start late and some need substeps.
  Int first_step;
  Int step;
  Word substep;
  Real span;  ///< seconds in this step
  Real left;  ///< seconds until the step ends
  Real dt;    ///< of this substep

  TwoWords<Word> random;
  Vec2<Real> sideways;  ///< standard normal deviates
  Vec2<Real> upward;
  LocalFrame<Real> frame;
  Vec3<Real> velocity;
  Vec2<Real> move;
  Symmetric2<Real> mixing;
  Mask rough;  ///< whose mixing is still to come, as a Metropolis move

  THALWEG_INLINE void take_off(const Model& model, const ParticleData& particles, const Leg& leg,
                               std::int64_t slot) {
    first = slot;
    at.start(model.shapes, load<Int>(particles.cell + first),
             {load<Real>(particles.x + first), load<Real>(particles.y + first)});
    fraction = load<Real>(particles.fraction + first);
    id.a = id.b = substep = 0U;
    step = leg.first_step;
    left = leg.step_seconds;
    for (int lane = 0; lane < lanes; ++lane) {
      set_lane(id.a, lane, halves(particles.id[first + lane]).a);
      set_lane(id.b, lane, halves(particles.id[first + lane]).b);
      const double since = particles.since[first + lane];
      if (since >= leg.to) {
        set_lane(step, lane, leg.end_step());
      } else if (since > leg.from) {
        const auto late = static_cast<std::int32_t>(since);
        set_lane(step, lane, late);
        set_lane(left, lane, static_cast<float>((leg.end_of(late) - since) * model.tick_seconds));
      }
    }
    span = left;
    first_step = step;
    going = load<Int>(particles.fate + first) == fate::active && step < leg.end_step();
  }

  /// The random bits of this substep. Each `use` of them, from 0 to 3, has its own.
  THALWEG_INLINE TwoWords<Word> draw(const Model& model, const Leg& leg, std::uint32_t use) const {
    return random_bits(model.key, id, as_word(step), substep | ((leg.part << 12) | (use << 10)));
  }

  THALWEG_INLINE Mask ends_step() const { return dt == left; }

  /// The tick that a lane has reached `seconds` into its substep.
  THALWEG_INLINE double tick_after(const Model& model, const Leg& leg, int lane,
                                   float seconds) const {
    return leg.end_of(lane_of(step, lane)) - (lane_of(left, lane) - seconds) / model.tick_seconds;
  }

  /// Ends the flight of some lanes, `share` of the way through the substep.
  THALWEG_INLINE void meet_fate(const Model& model, const ParticleData& particles, const Leg& leg,
                                Mask which, std::int32_t new_fate, Real share) {
    for (int lane = 0; lane < lanes; ++lane) {
      if (!lane_of(which, lane)) continue;
      particles.fate[first + lane] = new_fate;
      particles.since[first + lane] = tick_after(model, leg, lane, lane_of(dt * share, lane));
    }
    going = going && !which;
  }

  THALWEG_INLINE void end_substep(const Leg& leg) {
    const Mask finishes = ends_step();
    step = select(going && finishes, step + 1, step);
    substep = select(finishes, Word(0U), substep + 1U);
    span = select(finishes, Real(leg.step_seconds), span);
    left = select(finishes, Real(leg.step_seconds), left - dt);
    going = going && step < leg.end_step();
  }

  /// Returns the number of steps taken.
  THALWEG_INLINE std::int64_t land(const ParticleData& particles) const {
    store(particles.cell + first, at.cell);
    store(particles.x + first, at.offset.x);
    store(particles.y + first, at.offset.y);
    store(particles.fraction + first, fraction);
    std::int64_t steps = 0;
    for (int lane = 0; lane < lanes; ++lane) steps += lane_of(step - first_step, lane);
    return steps;
  }
};

}  // namespace thalweg
