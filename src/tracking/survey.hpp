#pragma once

#include <cstdint>
#include <vector>

#include "flow/river.hpp"
#include "parallel/communicator.hpp"
#include "tracking/settings.hpp"

namespace thalweg {

/// What is learnt by reading every snapshot of a run before it starts. That also finds a damaged
/// file at once, and not hours in. The ranks share the work.
struct Survey {
  /// Collective.
  Survey(const Communicator& communicator, const River& river, const TrackerSettings& settings);

  std::vector<std::int32_t> wet_cells;  ///< at any time of the run
  /// Of each snapshot's content; zero for one that the run does not need.
  std::vector<std::int64_t> fingerprints;
  /// Through each station in each snapshot, positive toward the line's right.
  std::vector<std::vector<double>> discharges;
};

std::int64_t fingerprint_of(const Mesh& mesh);

}  // namespace thalweg
