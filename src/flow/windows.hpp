#pragma once

#include <cstddef>
#include <vector>

#include "flow/settings.hpp"

namespace thalweg {

/// A stretch of time in which the flow goes linearly from one snapshot to another, or holds one.
struct FlowWindow {
  double from = 0;  ///< `to` is the earlier time in a backward run
  double to = 0;
  std::size_t first = 0;
  std::size_t second = 0;

  bool blends() const { return first != second; }
  FlowWindow reversed() const { return {to, from, second, first}; }
  /// Of the second snapshot.
  double weight_at(double time) const { return blends() ? (time - from) / (to - from) : 0; }
};

/// Of the whole series, in order of time.
std::vector<FlowWindow> all_windows(const RiverSettings& settings);

/// Those that a run touches, in its order. Throws an InputError if it goes beyond the series.
std::vector<FlowWindow> windows_of_run(const RiverSettings& settings, double start, double end);

}  // namespace thalweg
