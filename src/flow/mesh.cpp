#include "flow/mesh.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>

#include "core/error.hpp"

namespace thalweg {
namespace {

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

/// Joins the cells that share an edge, by way of the list of cells at each node.
void connect(Mesh& mesh) {
  std::vector<std::int64_t> starts(mesh.nodes.size() + 2, 0);
  for (const Cell& cell : mesh.cells) {
    for (const std::int32_t node : cell.nodes) ++starts[node + 2];
  }
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  std::vector<std::int32_t> cells_at(starts.back());
  for (std::int32_t index = 0; index < std::ssize(mesh.cells); ++index) {
    for (const std::int32_t node : mesh.cells[index].nodes) cells_at[starts[node + 1]++] = index;
  }
  for (Cell& cell : mesh.cells) {
    for (int edge = 0; edge < 4; ++edge) {
      const std::int32_t from = cell.nodes[edge];
      const std::int32_t to = cell.nodes[(edge + 1) % 4];
      for (std::int64_t at = starts[from]; from != to && at < starts[from + 1]; ++at) {
        const Nodes& other = mesh.cells[cells_at[at]].nodes;
        for (int k = 0; k < 4; ++k) {
          if (other[k] == to && other[(k + 1) % 4] == from) cell.neighbours[edge] = cells_at[at];
        }
      }
    }
  }
}

void open_the_ends(Mesh& mesh) {
  for (Cell& cell : mesh.cells) {
    for (int edge = 0; edge < 4; ++edge) {
      const std::int32_t from = cell.nodes[edge];
      const std::int32_t to = cell.nodes[(edge + 1) % 4];
      const std::int64_t section = from % mesh.along;
      if (from != to && section == to % mesh.along && (section == 0 || section == mesh.along - 1)) {
        cell.neighbours[edge] = open_edge;
      }
    }
  }
}

void take_nodes(Mesh& mesh, const FlowData& data) {
  const auto [along, across, levels] = data.shape;
  if (levels != 1) {
    throw InputError(
        "{}: this is a 3D mesh of {} x {} x {} nodes. Give it as river.file_3d, and the model's 2D "
        "result as river.file.",
        data.file, along, across, levels);
  }
  if (along < 2 || across < 2 || along * across > std::numeric_limits<std::int32_t>::max() / 2) {
    throw InputError("{}: the mesh has {} x {} nodes. It needs from 2 x 2 to a billion.", data.file,
                     along, across);
  }
  mesh.along = along;
  mesh.across = across;
  for (const Vec3<double>& point : data.points) {
    if (!(std::abs(point.x) + std::abs(point.y) < 1e15)) {
      throw InputError("{}: the coordinates of node {} are not finite. Export the mesh again.",
                       data.file, mesh.nodes.size());
    }
    mesh.nodes.push_back(point.horizontal());
  }
}

}  // namespace

std::array<Point, 4> Mesh::corners(const Cell& cell) const {
  return {nodes[cell.nodes[0]], nodes[cell.nodes[1]], nodes[cell.nodes[2]], nodes[cell.nodes[3]]};
}

CellMap<double> Mesh::map(const Cell& cell) const {
  const auto [first, second, far, last] = corners(cell);
  return {second - first, last - first,
          cell.is_triangle() ? Point{0, 0} : (far - last) - (second - first)};
}

Point Mesh::centre(const Cell& cell) const {
  return nodes[cell.nodes[0]] + map(cell).offset(middle_of(cell));
}

double Mesh::area(const Cell& cell) const {
  const auto [first, second, far, last] = corners(cell);
  return 0.5 * cross(far - first, last - second);
}

Mesh make_mesh(const FlowData& data, bool open_ends) {
  Mesh mesh;
  take_nodes(mesh, data);
  const auto along = static_cast<std::int32_t>(mesh.along);
  const auto across = static_cast<std::int32_t>(mesh.across);
  const auto for_each_quadrilateral = [&](const auto& visit) {
    for (std::int32_t i = 0; i + 1 < along; ++i) {
      for (std::int32_t j = 0; j + 1 < across; ++j) {
        const std::int32_t node = j * along + i;
        visit(Nodes{node, node + 1, node + along + 1, node + along}, j * (along - 1) + i);
      }
    }
  };
  double signed_area = 0;
  for_each_quadrilateral([&](Nodes nodes, std::int32_t) { signed_area += mesh.area({nodes}); });
  mesh.source_cells = (mesh.along - 1) * (mesh.across - 1);
  mesh.cells.reserve(mesh.source_cells);
  for_each_quadrilateral([&](Nodes nodes, std::int32_t source) {
    if (signed_area < 0) std::swap(nodes[1], nodes[3]);
    add_quadrilateral(mesh, nodes, source);
  });
  connect(mesh);
  if (open_ends) open_the_ends(mesh);
  return mesh;
}

void leave_out_end_columns(Mesh& mesh) {
  for (Cell& cell : mesh.cells) {
    const std::int64_t section = cell.source % (mesh.along - 1);
    cell.outside = section == 0 || section == mesh.along - 2;
  }
  for (Cell& cell : mesh.cells) {
    for (std::int32_t& next : cell.neighbours) {
      if (next >= 0 && mesh.cells[next].outside) next = open_edge;
    }
  }
}

}  // namespace thalweg
