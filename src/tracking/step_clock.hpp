#pragma once

#include <cstdint>

#include "tracking/settings.hpp"

namespace thalweg {

/// Steps that the kernel takes in one go: several whole ones, or a part of one.
struct StepBatch {
  double from = 0;  ///< in ticks
  double to = 0;
  std::int32_t first_step = 0;
  std::int32_t steps = 0;
  float step_seconds = 0;
  float step_end = 1;  ///< in ticks after the whole one before it
  /// Tells apart the parts into which frames cut one step, which need different random numbers.
  std::uint32_t part = 0;

  THALWEG_INLINE std::int32_t end_step() const { return first_step + steps; }
  /// The tick at which one of its steps ends.
  THALWEG_INLINE double end_of(std::int32_t step) const { return min(step + 1.0, to); }
};

/// Counts time in ticks: steps since the start, in a backward run too. Steps end on whole ticks and
/// at frames, so how the run is divided into step batches has no effect on any particle.
class StepClock {
 public:
  THALWEG_INLINE explicit StepClock(const Timing& timing) : timing_(timing) {}

  /// A time within rounding of a whole tick counts as that tick.
  THALWEG_INLINE double ticks_at(double time) const {
    const double ticks = abs((time - timing_.start) / timing_.step);
    if (timing_.direction() * (time - timing_.start) < 0) return -ticks;
    const double rounding = 1e-9 + 1e-15 * (abs(time) + abs(timing_.start)) / timing_.step;
    const double whole = floor(ticks + 0.5);
    return abs(ticks - whole) <= rounding ? whole : ticks;
  }
  double time_at(double ticks) const {
    return timing_.start + timing_.direction() * ticks * timing_.step;
  }

  /// The next step batch on the way from tick `from` to tick `until`.
  StepBatch step_batch(double from, double until, std::int32_t most_steps) const;

 private:
  Timing timing_;
};

}  // namespace thalweg
