#pragma once

// Takes a few packs of particles through a whole leg. They and their cells stay in the first-level
// cache meanwhile, so a step costs arithmetic and no memory traffic.

#include <cstdint>

#include "core/lanes.hpp"
#include "tracking/step/flight.hpp"

namespace thalweg {

/// A step is one long chain of dependent operations. A CPU core is kept busy by doing each short
/// stage of it for several packs in turn; a GPU has other threads for that.
inline constexpr int packs_in_squadron = lanes == 1 ? 1 : 8;
inline constexpr int particles_in_squadron = packs_in_squadron * lanes;

class Squadron {
 public:
  THALWEG_INLINE Squadron(const Task& task, std::int64_t first) {
    for (int pack = 0; pack < packs_in_squadron; ++pack) {
      flights_[pack].take_off(task, first + std::int64_t{pack} * lanes);
      flying_[pack] = static_cast<std::uint8_t>(pack);
    }
  }

  /// Sets aside the packs that have finished, and tells whether any has not.
  THALWEG_INLINE bool regroup() {
    const int before = count_;
    count_ = 0;
    for (int place = 0; place < before; ++place) {
      flying_[count_] = flying_[place];
      count_ += any(flights_[flying_[place]].going) ? 1 : 0;
    }
    return count_ > 0;
  }

  template <class Stage>
  THALWEG_INLINE void each(const Stage& stage) {
    for (int place = 0; place < count_; ++place) stage(flights_[lanes == 1 ? 0 : flying_[place]]);
  }

  /// Returns the number of steps taken.
  THALWEG_INLINE std::int64_t land(const Task& task) const {
    std::int64_t steps = 0;
    for (const Flight& flight : flights_) steps += flight.land(task);
    return steps;
  }

 private:
  Flight flights_[packs_in_squadron];
  std::uint8_t flying_[packs_in_squadron];
  int count_ = packs_in_squadron;
};

}  // namespace thalweg
