#pragma once

// What the kernels know of the releases.

#include <cstdint>

#include "core/scalar.hpp"
#include "tracking/settings.hpp"

namespace thalweg {

struct BatchRow {
  std::int64_t end;  ///< of its ids
  /// The mass of each particle as a whole number, so that sums do not depend on their order.
  std::int64_t weight;
  std::int32_t release;
  Datum datum;
};

enum class Kind : std::int32_t { passive, grain, egg, larva, floating };

/// Of the table of an egg's speeds of settling, at even steps of its age.
inline constexpr int egg_rows = 512;

struct Behaviour {
  Kind kind = Kind::passive;
  float critical_shear_velocity = 0;
  // A larva's depth fraction is middle + swing sin(2 pi turns). A floater's is the middle.
  float middle = 0;
  float swing = 0;
  float turns_per_tick = 0;
  Flag rolls = false, strands = false;
  float windage = 0;
  float lift_rate = 0;  ///< off a bank; or off the bed, at the critical stress
  // Of an egg.
  std::int32_t first_row = 0;
  float rows_per_tick = 0, hatching_ticks = 0;
};

struct ReleaseTable {
  const BatchRow* batches = nullptr;
  std::int32_t batch_count = 0;
  const Behaviour* behaviours = nullptr;  ///< of each release

  THALWEG_INLINE const BatchRow& batch_of(std::int64_t id) const {
    std::int32_t low = 0;
    for (std::int32_t high = batch_count - 1; low < high;) {
      const std::int32_t middle = (low + high) / 2;
      if (id < batches[middle].end) {
        high = middle;
      } else {
        low = middle + 1;
      }
    }
    return batches[low];
  }
};

}  // namespace thalweg
