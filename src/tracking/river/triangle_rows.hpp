#pragma once

// Fills the table of triangles: first a thread for each node, and then one for each cell.

#include "flow/discharge/estimate.hpp"
#include "flow/discharge/triangles.hpp"
#include "tracking/river/node_mixing.hpp"
#include "tracking/river/part_view.hpp"
#include "tracking/river/tables.hpp"

namespace thalweg {

struct Turbulence {
  Symmetric2<double> mixing{0, 0, 0};
  double shear_velocity = 0;
};

THALWEG_INLINE Turbulence turbulence_at(const SnapshotView& flow, const NodeMixing& mixing,
                                        std::int64_t node) {
  // Roughness laws give any shear at all where the depth is next to none.
  if (flow.wet[node] == 0) return {{mixing.eddy_viscosity, 0, mixing.eddy_viscosity}, 0};
  const double shear = flow.shear_velocity_at(node);
  return {mixing.tensor(flow.velocity[node], shear * flow.depth[node]), shear};
}

/// The mean over the cell's water. A model that holds its flow on cells has it at their centres.
THALWEG_INLINE Turbulence turbulence_in(const PartView& part, const Cell& cell,
                                        const Turbulence* nodes) {
  Turbulence sum;
  double weights = 0;
  for (int corner = part.flow_on_cells ? 2 : 0; corner < (cell.is_triangle() ? 3 : 4); ++corner) {
    const double weight = water_depth(part.nodes, cell.nodes[corner], part.min_depth) + 1e-12;
    const auto& [k, shear] = nodes[cell.nodes[corner]];
    sum = {{sum.mixing.xx + weight * k.xx, sum.mixing.xy + weight * k.xy,
            sum.mixing.yy + weight * k.yy},
           sum.shear_velocity + weight * shear};
    weights += weight;
  }
  return {{sum.mixing.xx / weights, sum.mixing.xy / weights, sum.mixing.yy / weights},
          sum.shear_velocity / weights};
}

/// That of a 2 x 2 tensor is (K + r I) / sqrt(trace + 2 r), with r^2 its determinant.
THALWEG_INLINE Symmetric2<double> square_root(const Symmetric2<double>& k) {
  const double root = sqrt(max(k.xx * k.yy - k.xy * k.xy, 0.0));
  const double scale = 1 / sqrt(max(k.xx + k.yy + 2 * root, 1e-300));
  return {scale * (k.xx + root), scale * k.xy, scale * (k.yy + root)};
}

/// The `halves` rows of one cell. They name triangles by their numbers in the whole mesh.
THALWEG_INLINE void fill_triangle_rows(const PartView& part, const Turbulence* nodes,
                                       std::int64_t index, int halves, Quad* rows) {
  const Cell& cell = part.cells[index];
  const CellFlow& flow = part.flows[index];
  const CellMap<double> map = map_of(cell, part.positions);
  const Turbulence turbulence = turbulence_in(part, cell, nodes);
  const Symmetric2<double>& k = turbulence.mixing;
  const Symmetric2<float> more =
      part.mixing == nullptr ? Symmetric2<float>{0, 0, 0} : part.mixing[index].added;
  const Symmetric2<double> root = square_root(
      {part.pace * (k.xx + more.xx), part.pace * (k.xy + more.xy), part.pace * (k.yy + more.yy)});
  const double depth = max(flow.depth, shallowest);
  for (int half = 0; half < halves; ++half) {
    Quad* row = rows + std::int64_t{half} * triangle_row::size;
    const auto beyond_face = [&](int face) THALWEG_STAGE {
      const int edge = edge_of_face(cell.is_triangle(), half, face);
      return from_bits(
          edge == diagonal_edge
              ? static_cast<std::int32_t>(4 * (2 * (part.first_cell + index) + 1 - half) + 1)
              : part.faces[index][edge]);
    };
    const Triangle<double> triangle = Triangle<double>::of(map, half == 1);
    const double twice_area = triangle.twice_area();
    row[triangle_row::flow] = quad(0, 0, 0, depth);
    row[triangle_row::beyond] = {{beyond_face(0), beyond_face(1), beyond_face(2),
                                  static_cast<float>(0.5 * twice_area * depth)}};
    row[triangle_row::mixing] = quad(0, 0, 0, 0);
    row[triangle_row::bed] = quad(0, depth, 0, 0);
    if (half >= halves_of(cell) || cell.folded) continue;
    const std::array<double, 3> faces = discharges_of_half(
        in_double(flow.discharge), cell.is_triangle(), share_of_first_half(map), half);
    const Point a = root * triangle.a_gradient();
    const Point b = root * triangle.b_gradient();
    const double scale = part.flow_scale(index) / twice_area;
    row[triangle_row::flow] = quad(scale * faces[0], scale * faces[1], scale * faces[2], depth);
    row[triangle_row::mixing] = quad(a.x, a.y, b.x, b.y);
    row[triangle_row::bed] =
        quad(turbulence.shear_velocity, depth, flow.withdrawal / area_of(cell, part.positions), 0);
  }
}

}  // namespace thalweg
