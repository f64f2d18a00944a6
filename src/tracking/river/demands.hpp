#pragma once

#include <algorithm>
#include <vector>

#include "flow/mesh.hpp"
#include "flow/snapshot.hpp"
#include "tracking/settings.hpp"

namespace thalweg {

/// No step is cut into more parts than this.
inline constexpr int most_substeps = 256;

/// The care that a step needs in one cell.
struct CellDemands {
  double substep_rate = 0;  ///< the least number of substeps a second
  bool rough = false;       ///< depth or mixing change too much within a jump for a plain one

  void include(const CellDemands& other) {
    substep_rate = std::max(substep_rate, other.substep_rate);
    rough = rough || other.rough;
  }

  /// As one number, negative where rough.
  double packed() const { return rough ? -std::max(substep_rate, 1e-30) : substep_rate; }
};

std::vector<CellDemands> cell_demands(const Mesh& mesh, const Snapshot& flow,
                                      const TrackerSettings& settings);

}  // namespace thalweg
