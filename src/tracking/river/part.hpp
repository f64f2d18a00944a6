#pragma once

#include <cstdint>
#include <vector>

#include "flow/reach/sections.hpp"
#include "tracking/river/cell_mixing.hpp"
#include "tracking/river/triangle_tables.hpp"

namespace thalweg {

/// Some blocks of the river in one window of time, as a mesh of their own. Its cells keep their
/// neighbours' numbers in the whole mesh.
struct RiverPart {
  Mesh mesh;
  std::int64_t first_cell = 0;
  std::vector<std::int32_t>
      heads;  ///< for each cell, the first in the whole mesh with the same source
  std::vector<CornerDistances> distances;  ///< if the case has stations
  std::vector<Snapshot> snapshots;         ///< two if the window blends
  double min_depth = 0;

  // In the well-mixed scheme alone.
  std::vector<FacesBeyond> faces;
  std::vector<std::vector<CellFlow>> flows;  ///< at each snapshot
  std::vector<std::int32_t> wet;
  std::vector<std::vector<CellMixing>> mixings;  ///< likewise
  double pace = 1;

  /// Of the water in a cell, at the start of the window and at its end.
  Point volumes(std::size_t cell) const;
  /// A WetSpan for each cell.
  std::vector<Quad> wet_spans() const;
};

}  // namespace thalweg
