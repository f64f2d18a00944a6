#pragma once

#include <array>
#include <cstdint>
#include <limits>
#include <optional>
#include <vector>

#include "core/vec.hpp"
#include "flow/flow_data.hpp"
#include "flow/mesh/cell_map.hpp"

namespace thalweg {

inline constexpr double infinity = std::numeric_limits<double>::infinity();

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
  bool outside = false;     ///< solid, or beyond an open edge, and so never wet
  bool folded = false;      ///< inside out or without area; tolerated only while it is dry

  THALWEG_INLINE bool is_triangle() const { return nodes[2] == nodes[3]; }
};

THALWEG_INLINE CellMap<double> map_of(const Cell& cell, const Point* nodes) {
  const Point first = nodes[cell.nodes[0]];
  const Point along = nodes[cell.nodes[1]] - first;
  const Point last = nodes[cell.nodes[3]];
  return {along, last - first,
          cell.is_triangle() ? Point{0, 0} : (nodes[cell.nodes[2]] - last) - along};
}

THALWEG_INLINE double area_of(const Cell& cell, const Point* nodes) {
  return 0.5 * cross(nodes[cell.nodes[2]] - nodes[cell.nodes[0]],
                     nodes[cell.nodes[3]] - nodes[cell.nodes[1]]);
}

/// The horizontal mesh. Cells are numbered from the upstream end to the downstream one, so that a
/// run of them is a stretch of the reach.
struct Mesh {
  /// Those of the file, then the centre of each of its cells that is cut into a fan of triangles,
  /// then the midpoints of a subdivision.
  std::vector<Point> nodes;
  std::vector<Cell> cells;  ///< the parts of one of the file's cells follow one another
  std::size_t file_nodes = 0;
  Polygons polygons;                  ///< the file's cells, anticlockwise
  std::vector<std::int32_t> centres;  ///< the node of each of those, or -1
  std::int64_t along = 0;             ///< nodes along a curvilinear mesh; zero in any other
  std::int64_t across = 0;
  bool flow_on_cells = false;  ///< the centre nodes then hold the model's own values

  std::int64_t source_cells() const { return static_cast<std::int64_t>(polygons.size()); }
  std::array<Point, 4> corners(const Cell& cell) const;
  CellMap<double> map(const Cell& cell) const { return map_of(cell, nodes.data()); }
  Point centre(const Cell& cell) const;
  double area(const Cell& cell) const { return area_of(cell, nodes.data()); }

  /// `value(node)` over the cell.
  template <class Value>
  Bilinear<double> over(const Cell& cell, const Value& value) const {
    return Bilinear<double>::through(value(cell.nodes[0]), value(cell.nodes[1]),
                                     value(cell.nodes[2]), value(cell.nodes[3]),
                                     cell.is_triangle());
  }
};

/// One edge of one cell.
struct CellEdge {
  std::int32_t cell = 0;
  std::int32_t edge = 0;

  // NOLINTNEXTLINE(modernize-use-nullptr): it takes the comparison's zero for a pointer
  auto operator<=>(const CellEdge&) const = default;
};

inline Edge nodes_of(const Mesh& mesh, CellEdge side) {
  const Cell& cell = mesh.cells[side.cell];
  return {cell.nodes[side.edge], cell.nodes[(side.edge + 1) % 4]};
}

/// From its first node to its second, with the cell on its left.
inline Point run_of(const Mesh& mesh, CellEdge side) {
  const auto [from, to] = nodes_of(mesh, side);
  return mesh.nodes[to] - mesh.nodes[from];
}

inline Point middle_of(const Mesh& mesh, CellEdge side) {
  return mesh.nodes[nodes_of(mesh, side)[0]] + 0.5 * run_of(mesh, side);
}

/// The same edge in the cell beyond it, if there is one.
std::optional<CellEdge> twin_of(const Mesh& mesh, CellEdge side);

/// Those with no cell beyond them, in order.
std::vector<CellEdge> outline_of(const Mesh& mesh);

/// Calls `visit(first, end)` for each run of cells that hold their water as one: the triangles of a
/// fan, or any other cell alone.
template <class Visit>
void for_each_control_volume(const Mesh& mesh, const Visit& visit) {
  for (std::int32_t first = 0, end = 1; first < std::ssize(mesh.cells); first = end++) {
    const std::int32_t source = mesh.cells[first].source;
    while (end < std::ssize(mesh.cells) && mesh.cells[end].source == source &&
           mesh.centres[source] >= 0)
      ++end;
    visit(first, end);
  }
}

/// Calls `visit(edge)` for each edge of a cell that has a length.
template <class Visit>
void for_each_side(const Mesh& mesh, std::int32_t cell, const Visit& visit) {
  for (std::int32_t edge = 0; edge < 4; ++edge) {
    if (edge != 2 || !mesh.cells[cell].is_triangle()) visit(CellEdge{cell, edge});
  }
}

/// The local coordinates of a cell's centre.
inline Point middle_of(const Cell& cell) {
  return cell.is_triangle() ? Point{1.0 / 3, 1.0 / 3} : Point{0.5, 0.5};
}

/// Makes neighbours of the cells that share an edge.
void connect_cells(Mesh& mesh);

/// Every outer edge is a bank. With `fans`, every cell of the file gets a node at its centre, which
/// keeps the values and the wetness of a model that holds them on cells.
Mesh make_mesh(const FlowData& data, bool fans);

/// Renumbers the cells in the order of a number for each of the file's cells.
void sort_cells(Mesh& mesh, const std::vector<double>& keys);

/// Calls `visit(cell, edge, from, to)` for each edge that has a length.
template <class MeshType, class Visit>
void for_each_edge(MeshType& mesh, const Visit& visit) {
  for (auto& cell : mesh.cells) {
    for (int edge = 0; edge < 4; ++edge) {
      if (edge != 2 || !cell.is_triangle())
        visit(cell, edge, cell.nodes[edge], cell.nodes[(edge + 1) % 4]);
    }
  }
}

}  // namespace thalweg
