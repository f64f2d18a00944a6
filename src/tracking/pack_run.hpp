#pragma once

// Takes one pack of particles through a whole leg. The pack stays in registers and its cells in
// cache meanwhile, so a step costs arithmetic and no memory traffic.

#include <cstdint>

#include "core/lanes.hpp"
#include "core/random.hpp"
#include "tracking/model.hpp"
#include "tracking/particle_data.hpp"
#include "tracking/step_clock.hpp"
#include "tracking/well_mixed.hpp"

namespace thalweg {

/// Each lane keeps its own time, since some start late and some need substeps.
struct LaneClock {
  Int step;
  Word substep;
  Real left;  ///< seconds until the step ends

  THALWEG_INLINE LaneClock(const Leg& leg, double tick_seconds, const double* since)
      : step(leg.first_step), substep(0U), left(leg.step_seconds) {
    for (int lane = 0; lane < lanes; ++lane) {
      if (since[lane] <= leg.from) continue;
      const bool in_leg = since[lane] < leg.to;
      const std::int32_t first =
          in_leg ? static_cast<std::int32_t>(since[lane]) : leg.first_step + leg.steps;
      set_lane(step, lane, first);
      if (in_leg) {
        set_lane(left, lane, static_cast<float>((end_of(first, leg) - since[lane]) * tick_seconds));
      }
    }
  }

  THALWEG_INLINE static double end_of(std::int32_t step, const Leg& leg) {
    return min(step + 1.0, leg.to);
  }

  THALWEG_INLINE void advance(const Leg& leg, Real dt, Mask finishes, Mask going) {
    step = select(going && finishes, step + 1, step);
    substep = select(finishes, Word(0U), substep + 1U);
    left = select(finishes, Real(leg.step_seconds), left - dt);
  }
};

/// Returns the number of steps taken.
template <class Velocity>
THALWEG_INLINE std::int64_t run_pack(const Model& model, const ParticleData& particles,
                                     const Leg& leg, std::int64_t first) {
  LaneClock clock(leg, model.tick_seconds, particles.since + first);
  const Int first_step = clock.step;
  const Int end_step = leg.first_step + leg.steps;
  Mask going = load<Int>(particles.fate + first) == fate::active && clock.step < end_step;
  Word id_low = 0U;
  Word id_high = 0U;
  for (int lane = 0; lane < lanes; ++lane) {
    set_lane(id_low, lane, static_cast<std::uint32_t>(particles.id[first + lane]));
    set_lane(id_high, lane, static_cast<std::uint32_t>(particles.id[first + lane] >> 32));
  }
  Position at(model.shapes, load<Int>(particles.cell + first),
              {load<Real>(particles.x + first), load<Real>(particles.y + first)});
  Real fraction = load<Real>(particles.fraction + first);

  while (any(going)) {
    const CellFields fields(model, at.cell);
    const Real parts = max(ceil(clock.left * fields.substep_rate()), Real(1.0F));
    const Real dt = clock.left / parts;
    const Four<Word> random = threefry<Word>(
        {id_low, id_high, as_word(clock.step), clock.substep | (leg.part << 12)}, model.key);
    const Arrival arrival = well_mixed_step<Velocity>(model, fields, at, fraction, dt, random, going);
    if (any(arrival.left)) [[unlikely]] {
      const Real early = clock.left - dt * (1.0F - arrival.unused);
      for (int lane = 0; lane < lanes; ++lane) {
        if (!lane_of(arrival.left, lane)) continue;
        particles.fate[first + lane] = fate::exited;
        particles.since[first + lane] = LaneClock::end_of(lane_of(clock.step, lane), leg) -
                                        lane_of(early, lane) / model.tick_seconds;
      }
    }
    clock.advance(leg, dt, parts == 1.0F, going);
    going = going && !arrival.left && clock.step < end_step;
  }

  store(particles.cell + first, at.cell);
  store(particles.x + first, at.offset.x);
  store(particles.y + first, at.offset.y);
  store(particles.fraction + first, fraction);
  std::int64_t steps = 0;
  for (int lane = 0; lane < lanes; ++lane) steps += lane_of(clock.step - first_step, lane);
  return steps;
}

}  // namespace thalweg
