#pragma once

#include <cstdint>
#include <vector>

#include "flow/mesh.hpp"
#include "flow/snapshot.hpp"

namespace thalweg {

/// A short piece of a line, within one cell.
struct Slice {
  std::int32_t cell = 0;
  Point from{};  ///< from the cell's first corner
  Point run{};

  /// The flow through it toward its right, in cubic metres a second; none where it is dry.
  double discharge(const Mesh& mesh, const Snapshot& flow) const;
};

/// The parts of a polyline that lie in the mesh, in order, eight to a cell.
std::vector<Slice> slice_line(const Mesh& mesh, const std::vector<Point>& line);

}  // namespace thalweg
