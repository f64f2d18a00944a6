#pragma once

#include <cstdint>
#include <vector>

#include "core/device.hpp"
#include "parallel/communicator.hpp"
#include "tracking/particle_data.hpp"
#include "tracking/release.hpp"
#include "tracking/step_clock.hpp"

namespace thalweg {

/// Owns the device memory of a rank's particles. Their number never changes: a rank holds its even
/// share of all particles, be they waiting, moving or gone.
class Particles {
 public:
  explicit Particles(std::int64_t count);

  ParticleData data() const { return data_; }

  /// Makes these the particles from `first_id` on, waiting for their release.
  void place(const ReleasePlan& plan, const StepClock& clock, std::int64_t first_id);

  /// Sets going those that are released up to this tick, and returns how many they are.
  std::int64_t release_until(double tick);

  std::int64_t count_with(std::int32_t wanted_fate) const;

 private:
  std::vector<Array<char>> memory_;
  ParticleData data_;
};

}  // namespace thalweg
