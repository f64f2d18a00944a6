#include "flow/discharge/field.hpp"

#include "flow/discharge/triangles.hpp"

namespace thalweg {

Point DischargeField::unit_discharge(const Mesh& mesh, std::int32_t cell, Point offset,
                                     double weight) const {
  const CellMap<double> map = mesh.map(mesh.cells[cell]);
  const bool is_triangle = mesh.cells[cell].is_triangle();
  const int half = half_at(map, is_triangle, offset);
  std::array<double, 4> edges{};
  for (std::int32_t edge = 0; edge < 4; ++edge) edges[edge] = discharge({cell, edge}, weight);
  const Triangle<double> triangle = Triangle<double>::of(map, half == 1);
  return unit_discharge_in(triangle,
                           discharges_of_half(edges, is_triangle, share_of_first_half(map), half),
                           triangle.coordinates(offset));
}

}  // namespace thalweg
