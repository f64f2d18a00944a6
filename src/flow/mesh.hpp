#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "core/vec.hpp"
#include "flow/cell_map.hpp"
#include "flow/flow_data.hpp"

namespace thalweg {

/// What lies beyond an edge, where it is no cell.
inline constexpr std::int32_t bank_edge = -1;
inline constexpr std::int32_t open_edge = -2;

/// A convex quadrilateral, anticlockwise; or a triangle, whose last two corners are the same node.
/// Any other polygon of the user's file is cut into these, so one tracker serves every mesh.
struct Cell {
  std::array<std::int32_t, 4> nodes{};
  /// Edge k runs from corner k to the next.
  std::array<std::int32_t, 4> neighbours{bank_edge, bank_edge, bank_edge, bank_edge};
  std::int32_t source = 0;  ///< the index of the file's cell that this is, or is a part of
  bool outside = false;     ///< beyond an open edge, and so never wet
  bool folded = false;      ///< inside out or without area; tolerated only while it is dry

  bool is_triangle() const { return nodes[2] == nodes[3]; }
};

/// The horizontal mesh. Cells are numbered from the upstream end to the downstream one, so that a
/// run of them is a stretch of the reach.
struct Mesh {
  std::vector<Point> nodes;
  std::vector<Cell> cells;
  std::int64_t source_cells = 0;
  std::int64_t along = 0;   ///< nodes along the curvilinear mesh of the file
  std::int64_t across = 0;  ///< and across it

  std::array<Point, 4> corners(const Cell& cell) const;
  CellMap<double> map(const Cell& cell) const;
  Point centre(const Cell& cell) const;
  double area(const Cell& cell) const;

  /// `value(node)` over the cell.
  template <class Value>
  Bilinear<double> over(const Cell& cell, const Value& value) const {
    return Bilinear<double>::through(value(cell.nodes[0]), value(cell.nodes[1]),
                                     value(cell.nodes[2]), value(cell.nodes[3]),
                                     cell.is_triangle());
  }
};

/// The local coordinates of a cell's centre.
inline Point middle_of(const Cell& cell) {
  return cell.is_triangle() ? Point{1.0 / 3, 1.0 / 3} : Point{0.5, 0.5};
}

/// With `open_ends`, particles may leave by the first and the last cross-section.
Mesh make_mesh(const FlowData& data, bool open_ends);

/// Moves the open ends inward by one cell.
void leave_out_end_columns(Mesh& mesh);

}  // namespace thalweg
