#pragma once

// When each particle starts, and what it is: a function of its id, for kernels and for the host.

#include "flow/mesh/locator.hpp"
#include "tracking/release/release_table.hpp"
#include "tracking/release/traits.hpp"
#include "tracking/step_clock.hpp"

namespace thalweg {

struct Placement {
  CellPosition spot;  ///< with its offset as the scheme's particles hold it
  double height = 0;  ///< unless its batch gives one
  bool is_in_water = true;
};

/// A Batch, beside its BatchRow.
struct BatchStart {
  std::int64_t count;
  double time, until;
  double height;  ///< NaN spreads the particles over the depth
  CellPosition point;
  bool is_at_point;
};

/// The first state of a particle, as ParticleData holds it.
struct InitialState {
  double height = 0;
  double tick = 0;  ///< infinite for one that is never released
  float trait = 0;
  float expiry = 0;
};

struct StartTable {
  ReleaseTable releases;
  const BatchStart* batches;
  const TraitRule* rules;  ///< of each release
  const Point* curves;
  Timing time;
  RandomKey placement_key, traits_key;

  /// A particle within its batch.
  struct Member {
    const BatchStart& batch;
    std::int32_t release;
    std::int64_t number;

    THALWEG_INLINE double release_time() const {
      return blend(batch.time, batch.until,
                   static_cast<double>(number) / static_cast<double>(batch.count));
    }
  };

  THALWEG_INLINE Member member(std::int64_t id) const {
    const BatchRow& row = releases.batch_of(id);
    const BatchStart& batch = batches[&row - releases.batches];
    return {batch, row.release, id - (row.end - batch.count)};
  }

  THALWEG_INLINE InitialState state_of(std::int64_t id, const Placement& placed) const {
    const Member own = member(id);
    const TraitRule& rule = rules[own.release];
    const ParticleTraits traits = rule.of(curves, traits_key, id);
    InitialState start{std::isnan(own.batch.height) ? placed.height : own.batch.height,
                       placed.is_in_water ? StepClock(time).ticks_at(own.release_time())
                                          : double{TraitRule::for_ever}};
    if (rule.period > 0) {
      const double turns = (time.start + traits.phase) / rule.period;
      start.trait = static_cast<float>(turns - floor(turns));
    } else if (rule.is_egg) {
      start.trait = static_cast<float>(min(start.tick, 1e30) - rule.age / time.step);
    } else if (rule.is_grain) {
      start.trait = static_cast<float>(time.direction() * traits.settling_speed);
    }
    start.expiry = static_cast<float>(min(start.tick + traits.lifetime / time.step, 1e30));
    return start;
  }
};

}  // namespace thalweg
