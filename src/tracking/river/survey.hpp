#pragma once

#include <cstdint>
#include <vector>

#include "flow/river.hpp"
#include "parallel/communicator.hpp"
#include "tracking/settings.hpp"

namespace thalweg {

/// What is learnt by reading every snapshot of a run before it starts. That also finds a damaged
/// file at once, and not hours in. The readers share the work.
struct Survey {
  Survey() = default;
  /// Collective among the readers.
  Survey(const Communicator& communicator, const River& river, const TrackerSettings& settings);

  std::vector<std::int32_t>
      wet_cells;                 ///< at any time of the run; only during the set-up of a reader
  std::int64_t wet_sources = 0;  ///< the file's cells among those
  /// Of each snapshot's content; zero for one that the run does not need.
  std::vector<std::int64_t> fingerprints;
  /// Through each station in each snapshot, positive toward the line's right.
  std::vector<std::vector<double>> discharges;
};

std::int64_t fingerprint_of(const Mesh& mesh);

}  // namespace thalweg
