#include "flow/mesh/mesh.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>
#include <set>

#include "core/error.hpp"

namespace thalweg {
namespace {

constexpr std::size_t most_nodes = 250'000'000;
constexpr std::size_t most_corners = 64;

using Nodes = std::array<std::int32_t, 4>;

/// The sine of the turn at each corner; all are positive in a convex anticlockwise cell.
std::array<double, 4> turns(const std::array<Point, 4>& corners) {
  std::array<double, 4> sines{};
  for (int k = 0; k < 4; ++k) {
    const Point in = corners[k] - corners[(k + 3) % 4];
    const Point out = corners[(k + 1) % 4] - corners[k];
    sines[k] = cross(in, out) / std::max(length(in) * length(out), 1e-300);
  }
  return sines;
}

void add_quadrilateral(Mesh& mesh, Nodes nodes, std::int32_t source) {
  // A corner flatter than this makes the bilinear map too nearly singular for single precision.
  constexpr double least_turn = 0.01;
  const Cell whole{.nodes = nodes, .source = source};
  const std::array<double, 4> sines = turns(mesh.corners(whole));
  if (*std::min_element(sines.begin(), sines.end()) > least_turn) {
    mesh.cells.push_back(whole);
    return;
  }
  // Cut along the diagonal through the flat or reflex corner. A collapsed edge leaves one triangle.
  std::rotate(nodes.begin(),
              nodes.begin() + (std::min_element(sines.begin(), sines.end()) - sines.begin()),
              nodes.end());
  const Cell first{.nodes = {nodes[0], nodes[1], nodes[2], nodes[2]}, .source = source};
  const Cell second{.nodes = {nodes[0], nodes[2], nodes[3], nodes[3]}, .source = source};
  if (std::min(mesh.area(first), mesh.area(second)) < 0 || mesh.area(whole) <= 0) {
    mesh.cells.push_back({.nodes = nodes, .source = source, .folded = true});
    return;
  }
  for (const Cell& half : {first, second}) {
    if (mesh.area(half) > 0) mesh.cells.push_back(half);
  }
}

double signed_area(const Mesh& mesh, std::span<const std::int32_t> corners) {
  double twice = 0;
  for (std::size_t k = 2; k < corners.size(); ++k) {
    twice += cross(mesh.nodes[corners[k - 1]] - mesh.nodes[corners[0]],
                   mesh.nodes[corners[k]] - mesh.nodes[corners[0]]);
  }
  return twice / 2;
}

/// A point from which every edge of a polygon is seen from inside: the mean of its corners, at
/// which a linear field has their mean value, or failing that the best of a grid.
std::optional<Point> fan_centre(const Mesh& mesh, std::span<const std::int32_t> corners) {
  const auto clearance = [&](Point point) {
    double least = std::numeric_limits<double>::infinity();
    for (std::size_t k = 0; k < corners.size(); ++k) {
      const Point edge = mesh.nodes[corners[(k + 1) % corners.size()]] - mesh.nodes[corners[k]];
      if (length(edge) > 0)
        least = std::min(least, cross(edge, point - mesh.nodes[corners[k]]) / length(edge));
    }
    return least;
  };
  const Point first = mesh.nodes[corners[0]];
  Point mean{0, 0};
  double radius = 0;
  for (const std::int32_t node : corners) {
    mean = mean + 1 / static_cast<double>(corners.size()) * (mesh.nodes[node] - first);
    radius = std::max(radius, length(mesh.nodes[node] - first));
  }
  Point best = first + mean;
  if (clearance(best) > 1e-6 * radius) return best;
  for (int i = -20; i <= 20; ++i) {
    for (int j = -20; j <= 20; ++j) {
      const Point point = first + radius / 20 * Point{1.0 * i, 1.0 * j};
      if (clearance(point) > clearance(best)) best = point;
    }
  }
  return clearance(best) > 0 ? std::optional(best) : std::nullopt;
}

void add_polygon(Mesh& mesh, std::int32_t source, bool fan) {
  const std::span<const std::int32_t> corners = mesh.polygons[source];
  if (corners.size() < 3) return;
  if (corners.size() == 4 && !fan)
    return add_quadrilateral(mesh, {corners[0], corners[1], corners[2], corners[3]}, source);
  const Cell first{.nodes = {corners[0], corners[1], corners[2], corners[2]}, .source = source};
  if (corners.size() == 3 && mesh.area(first) == 0) return;  // rounding can flatten a sliver
  if (corners.size() == 3 && !fan) return mesh.cells.push_back(first);
  const std::optional<Point> centre = fan_centre(mesh, corners);
  if (!centre) {
    mesh.cells.emplace_back(first).folded = true;
    return;
  }
  const std::int32_t hub = mesh.centres[source] = static_cast<std::int32_t>(mesh.nodes.size());
  mesh.nodes.push_back(*centre);
  for (std::size_t k = 0; k < corners.size(); ++k) {
    const Cell part{.nodes = {corners[k], corners[(k + 1) % corners.size()], hub, hub},
                    .source = source};
    if (mesh.area(part) > 0) mesh.cells.push_back(part);
  }
}

void take_nodes(Mesh& mesh, const FlowData& data) {
  const auto [along, across, levels] = data.shape;
  if (data.is_curvilinear() && levels != 1) {
    throw InputError(
        "{}: this is a 3D mesh of {} x {} x {} nodes. Give it as river.file_3d, and the model's 2D "
        "result as river.file.",
        data.file, along, across, levels);
  }
  if (data.points.size() > most_nodes ||
      (data.is_curvilinear() ? along < 2 || across < 2 : data.polygons.size() == 0)) {
    throw InputError("{}: the mesh has {} nodes. It needs at least one cell, and at most {} nodes.",
                     data.file, data.points.size(), most_nodes);
  }
  mesh.along = along;
  mesh.across = across;
  mesh.file_nodes = data.points.size();
  for (const Vec3<double>& point : data.points) {
    if (!(std::abs(point.x) + std::abs(point.y) < 1e15)) {
      throw InputError("{}: the coordinates of node {} are not finite. Export the mesh again.",
                       data.file, mesh.nodes.size());
    }
    mesh.nodes.push_back(point.horizontal());
  }
}

/// All turn the same way as the mesh as a whole; any that does not is folded.
void take_quadrilaterals(Mesh& mesh) {
  double area = 0;
  for (std::int32_t node = 0; node + mesh.along < std::ssize(mesh.nodes); ++node) {
    if ((node + 1) % mesh.along == 0) continue;
    const auto above = static_cast<std::int32_t>(node + mesh.along);
    mesh.polygons.corners.insert(mesh.polygons.corners.end(), {node, node + 1, above + 1, above});
    mesh.polygons.close();
    area += signed_area(mesh, mesh.polygons[mesh.polygons.size() - 1]);
  }
  for (std::size_t at = 0; area < 0 && at < mesh.polygons.corners.size(); at += 4) {
    std::swap(mesh.polygons.corners[at + 1], mesh.polygons.corners[at + 3]);
  }
}

void take_polygons(Mesh& mesh, const FlowData& data) {
  for (std::size_t cell = 0; cell < data.polygons.size(); ++cell) {
    std::vector<std::int32_t> corners(data.polygons[cell].begin(), data.polygons[cell].end());
    for (const std::int32_t node : corners) {
      if (node < 0 || node >= std::ssize(mesh.nodes) || corners.size() > most_corners) {
        throw InputError(
            "{}: cell {} has {} corners, among them node {}. A cell may have {}, and the nodes are "
            "0 to {}. The file is damaged.",
            data.file, cell, corners.size(), node, most_corners, std::ssize(mesh.nodes) - 1);
      }
    }
    corners.erase(std::unique(corners.begin(), corners.end()), corners.end());
    if (corners.size() > 1 && corners.front() == corners.back()) corners.pop_back();
    if (signed_area(mesh, corners) < 0) std::reverse(corners.begin() + 1, corners.end());
    mesh.polygons.corners.insert(mesh.polygons.corners.end(), corners.begin(), corners.end());
    mesh.polygons.close();
  }
}

}  // namespace

std::array<Point, 4> Mesh::corners(const Cell& cell) const {
  return {nodes[cell.nodes[0]], nodes[cell.nodes[1]], nodes[cell.nodes[2]], nodes[cell.nodes[3]]};
}

Point Mesh::centre(const Cell& cell) const {
  return nodes[cell.nodes[0]] + map(cell).offset(middle_of(cell));
}

std::optional<CellEdge> twin_of(const Mesh& mesh, CellEdge side) {
  const std::int32_t next = mesh.cells[side.cell].neighbours[side.edge];
  for (std::int32_t edge = 0; next >= 0 && edge < 4; ++edge) {
    if (mesh.cells[next].neighbours[edge] == side.cell &&
        mesh.cells[next].nodes[edge] == nodes_of(mesh, side)[1])
      return CellEdge{next, edge};
  }
  return std::nullopt;
}

std::vector<CellEdge> outline_of(const Mesh& mesh) {
  std::vector<CellEdge> outline;
  for (std::int32_t cell = 0; cell < std::ssize(mesh.cells); ++cell) {
    for_each_side(mesh, cell, [&](CellEdge side) {
      if (mesh.cells[cell].neighbours[side.edge] < 0) outline.push_back(side);
    });
  }
  return outline;
}

void connect_cells(Mesh& mesh) {
  // By way of the list of cells at each node.
  std::vector<std::int64_t> starts(mesh.nodes.size() + 2, 0);
  for (const Cell& cell : mesh.cells) {
    for (const std::int32_t node : cell.nodes) ++starts[node + 2];
  }
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  std::vector<std::int32_t> cells_at(starts.back());
  for (std::int32_t index = 0; index < std::ssize(mesh.cells); ++index) {
    for (const std::int32_t node : mesh.cells[index].nodes) cells_at[starts[node + 1]++] = index;
  }
  for_each_edge(mesh, [&](Cell& cell, int edge, std::int32_t from, std::int32_t to) {
    for (std::int64_t at = starts[from]; at < starts[from + 1]; ++at) {
      const Cell& other = mesh.cells[cells_at[at]];
      for (int k = 0; k < 4; ++k) {
        if (other.nodes[k] == to && other.nodes[(k + 1) % 4] == from)
          cell.neighbours[edge] = cells_at[at];
        // Two anticlockwise cells that run the same way along an edge overlap.
        if (other.nodes[k] == from && other.nodes[(k + 1) % 4] == to && &other != &cell &&
            mesh.along == 0)
          cell.folded = true;
      }
    }
  });
}

Mesh make_mesh(const FlowData& data, bool fans) {
  Mesh mesh;
  mesh.flow_on_cells = fans;
  take_nodes(mesh, data);
  data.is_curvilinear() ? take_quadrilaterals(mesh) : take_polygons(mesh, data);
  mesh.centres.assign(mesh.polygons.size(), -1);
  mesh.cells.reserve(fans ? mesh.polygons.corners.size() : mesh.polygons.size());
  // A curvilinear mesh is taken cross-section by cross-section.
  const std::int64_t sections = data.is_curvilinear() ? mesh.along - 1 : 1;
  for (std::int64_t section = 0; section < sections; ++section) {
    for (std::int64_t source = section; source < mesh.source_cells(); source += sections) {
      add_polygon(mesh, static_cast<std::int32_t>(source), fans);
    }
  }
  connect_cells(mesh);
  const auto is_alone = [&](const Cell& cell) {
    return std::ranges::all_of(cell.neighbours, [&](std::int32_t next) {
      return next < 0 || mesh.cells[next].source == cell.source;
    });
  };
  if (mesh.cells.empty() ||
      (mesh.source_cells() > 1 && std::ranges::all_of(mesh.cells, is_alone))) {
    throw InputError(
        "{}: no two cells of the mesh share an edge. Merge its duplicate nodes, as ParaView's "
        "Clean to Grid does.",
        data.file);
  }
  const std::set<std::int32_t> solid(data.solid_cells.begin(), data.solid_cells.end());
  for (Cell& cell : mesh.cells) cell.outside = solid.contains(cell.source);
  return mesh;
}

void sort_cells(Mesh& mesh, const std::vector<double>& keys) {
  std::vector<std::int32_t> order(mesh.cells.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, {},
                           [&](std::int32_t index) { return keys[mesh.cells[index].source]; });
  std::vector<std::int32_t> places(order.size());
  for (std::int32_t place = 0; place < std::ssize(order); ++place) places[order[place]] = place;
  std::vector<Cell> sorted;
  sorted.reserve(order.size());
  for (const std::int32_t index : order) {
    for (std::int32_t& next : sorted.emplace_back(mesh.cells[index]).neighbours)
      next = next < 0 ? next : places[next];
  }
  mesh.cells = std::move(sorted);
}

}  // namespace thalweg
