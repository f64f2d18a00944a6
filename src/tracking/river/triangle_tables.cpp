#include "tracking/river/triangle_tables.hpp"

#include <algorithm>

#include "flow/discharge/triangles.hpp"

namespace thalweg {
namespace {

/// Of depth times speed, which is greatest at a corner.
double strongest_flow(const Triangle<double>& triangle, const std::array<double, 3>& faces) {
  double most = 0;
  for (const Point corner : {Point{0, 0}, Point{1, 0}, Point{0, 1}}) {
    const Point flow = unit_discharge_in(triangle, faces, corner);
    most = std::max(most, dot(flow, flow));
  }
  return std::sqrt(most);
}

}  // namespace

FacesBeyond faces_beyond(const Mesh& mesh, const DischargeField& field, std::int32_t cell) {
  FacesBeyond codes{};
  for (std::int32_t edge = 0; edge < 4; ++edge) {
    const FaceKind kind = field.kind({cell, edge});
    codes[edge] = kind == FaceKind::open    ? beyond::outside
                  : kind == FaceKind::mouth ? beyond::structure
                                            : beyond::wall;
    const std::optional<CellEdge> twin =
        kind == FaceKind::inner ? twin_of(mesh, {cell, edge}) : std::nullopt;
    if (!twin) continue;
    const auto [half, face] = face_of_edge(mesh.cells[twin->cell].is_triangle(), twin->edge);
    codes[edge] = 4 * (2 * twin->cell + half) + face;
  }
  return codes;
}

double top_speed_of(const Mesh& mesh, const DischargeField& field) {
  double most = 0;
  for (std::int32_t index = 0; index < std::ssize(mesh.cells); ++index) {
    if (field.wet[index] == 0) continue;
    const Cell& cell = mesh.cells[index];
    const CellMap<double> map = mesh.map(cell);
    const double depth =
        std::max({field.depth(index, 0), field.depth(index, 1), double{shallowest}});
    const double least =
        std::max(std::min(field.depth(index, 0), field.depth(index, 1)), last_water * depth);
    const double scale = 1 / std::min(depth, 2 * least);
    for (const DischargeField::Moment& end : field.ends) {
      for (int half = 0; half < halves_of(cell); ++half) {
        const std::array<double, 3> faces =
            discharges_of_half(in_double(end.cells[index].discharge), cell.is_triangle(),
                               share_of_first_half(map), half);
        most = std::max(most, scale * strongest_flow(Triangle<double>::of(map, half == 1), faces));
      }
    }
  }
  return most;
}

}  // namespace thalweg
