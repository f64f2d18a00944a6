#pragma once

#include <bit>
#include <cstdint>

#include "core/vec.hpp"

namespace thalweg {

/// A 64-bit hash of numbers, to notice that an input has changed. Checkpoints hold its values, so
/// it must stay as it is.
class Fingerprint {
 public:
  void add(double value) {
    state_ = (state_ ^ std::bit_cast<std::uint64_t>(value + 0.0)) * 0x9e3779b97f4a7c15U;
    state_ ^= state_ >> 32;
  }

  void add(Point point) {
    add(point.x);
    add(point.y);
  }

  /// Never zero or negative, so that ranks can add up lists in which each has filled in some.
  std::int64_t value() const { return static_cast<std::int64_t>(state_ >> 1 | 1); }

 private:
  std::uint64_t state_ = 1;
};

}  // namespace thalweg
