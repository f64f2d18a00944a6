#include "flow/discharge/velocity_fit.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>
#include <span>

namespace thalweg {
namespace {

/// The errors are local, so a few sweeps of Gauss and Seidel remove most of what can be removed.
constexpr int sweeps = 6;

struct FittedTriangle {
  std::array<std::int32_t, 3> nodes;
  std::array<Vec2<float>, 3> flows;  ///< the unit discharge that a circulation round each adds
  Vec2<float> excess;                ///< of the unit discharge over the model's
  float weight;
};

/// Those that only triangles surround, with water on all their faces.
std::vector<std::uint8_t> find_free_nodes(const Mesh& mesh, const DischargeField& field) {
  std::vector<std::uint8_t> is_free(mesh.nodes.size(), 1);
  for (std::int32_t cell = 0; cell < std::ssize(mesh.cells); ++cell) {
    for_each_side(mesh, cell, [&](CellEdge side) {
      if (mesh.cells[cell].is_triangle() && field.kind(side) == FaceKind::inner) return;
      for (const std::int32_t node : nodes_of(mesh, side)) is_free[node] = 0;
    });
  }
  return is_free;
}

Vec2<float> rounded(Point point) {
  return {static_cast<float>(point.x), static_cast<float>(point.y)};
}

FittedTriangle prepare(const Mesh& mesh, std::int32_t index, const FlowEstimate& flow,
                       const DischargeField& field, std::size_t end) {
  const Cell& cell = mesh.cells[index];
  const double area = mesh.area(cell);
  const auto place = [&](int corner) { return mesh.nodes[cell.nodes[corner % 3]]; };
  const Point centre = 1.0 / 3 * (place(0) + place(1) + place(2));
  const Vec2<float> model = flow.cells[index].mean_flow;
  Point excess{-model.x, -model.y};
  for_each_side(mesh, index, [&](CellEdge side) {
    excess = excess + field.ends[end].cells[index].discharge[side.edge] / area *
                          (middle_of(mesh, side) - centre);
  });
  const double depth = std::max({field.depth(index, 0), field.depth(index, 1), 1e-6});
  const double speed = std::hypot(model.x, model.y) / depth + 0.3 * flow.mean_speed + 1e-9;
  FittedTriangle triangle{{}, {}, rounded(excess), static_cast<float>(area / (depth * speed))};
  for (int corner = 0; corner < 3; ++corner) {
    triangle.nodes[corner] = cell.nodes[corner];
    triangle.flows[corner] = rounded(0.5 / area * (place(corner + 2) - place(corner + 1)));
  }
  return triangle;
}

std::vector<double> find_circulations(std::vector<FittedTriangle> triangles,
                                      const std::vector<std::uint8_t>& is_free) {
  // The corners at each node, as three times a triangle plus its corner.
  std::vector<std::size_t> starts(is_free.size() + 2, 0);
  for (const FittedTriangle& triangle : triangles) {
    for (const std::int32_t node : triangle.nodes) ++starts[node + 2];
  }
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  std::vector<std::uint32_t> corners(3 * triangles.size());
  for (std::uint32_t corner = 0; corner < corners.size(); ++corner)
    corners[starts[triangles[corner / 3].nodes[corner % 3] + 1]++] = corner;

  std::vector<double> circulations(is_free.size(), 0);
  for (int sweep = 0; sweep < sweeps; ++sweep) {
    for (std::size_t node = 0; node < is_free.size(); ++node) {
      if (is_free[node] == 0) continue;
      const std::span around(corners.data() + starts[node], corners.data() + starts[node + 1]);
      double slope = 0;
      double stiffness = 1e-300;
      for (const std::uint32_t corner : around) {
        const FittedTriangle& triangle = triangles[corner / 3];
        const Vec2<float> added = triangle.flows[corner % 3];
        slope += double{triangle.weight} * dot(triangle.excess, added);
        stiffness += double{triangle.weight} * dot(added, added);
      }
      const auto change = static_cast<float>(-slope / stiffness);
      circulations[node] += change;
      for (const std::uint32_t corner : around) {
        FittedTriangle& triangle = triangles[corner / 3];
        triangle.excess = triangle.excess + change * triangle.flows[corner % 3];
      }
    }
  }
  return circulations;
}

}  // namespace

void fit_velocities(const Mesh& mesh, const FlowEstimate& flow, DischargeField& field,
                    std::size_t end) {
  if (mesh.flow_on_cells) return;
  std::vector<std::int32_t> cells;
  std::vector<FittedTriangle> triangles;
  for (std::int32_t cell = 0; cell < std::ssize(mesh.cells); ++cell) {
    if (field.wet[cell] == 0 || !mesh.cells[cell].is_triangle()) continue;
    cells.push_back(cell);
    triangles.push_back(prepare(mesh, cell, flow, field, end));
  }
  if (cells.empty()) return;
  const std::vector<double> circulations =
      find_circulations(std::move(triangles), find_free_nodes(mesh, field));
  for (const std::int32_t cell : cells) {
    for_each_side(mesh, cell, [&](CellEdge side) {
      const auto [from, to] = nodes_of(mesh, side);
      float& discharge = field.ends[end].cells[cell].discharge[side.edge];
      discharge = static_cast<float>(discharge + (circulations[to] - circulations[from]));
    });
  }
}

}  // namespace thalweg
