#pragma once

// A reach as a whole: what `info` reports and `init` builds a case on.

#include <cstdint>
#include <vector>

#include "flow/mesh.hpp"
#include "flow/snapshot.hpp"

namespace thalweg {

std::vector<std::int32_t> wet_cells(const Mesh& mesh, const Snapshot& flow);

double water_volume(const Mesh& mesh, const Snapshot& flow, const Cell& cell);

struct ReachSurvey {
  std::int64_t wet_cells = 0;
  double wet_area = 0;
  double volume = 0;
  double greatest_depth = 0;
  double greatest_speed = 0;
  double mean_speed = 0;  ///< weighted by volume
  double cell_size = 0;   ///< the median length of the wet cells along the flow
  double length = 0;      ///< of the wet reach
  Point source{};         ///< in the main current, near the upstream end
};

/// Some cell must be wet.
ReachSurvey survey_reach(const Mesh& mesh, const Snapshot& flow);

}  // namespace thalweg
