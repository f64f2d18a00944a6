#include "flow/discharge/fans.hpp"

namespace thalweg {
namespace {

double lost_by(const CellFlow& cell) {
  double sum = double{cell.withdrawal} - cell.inflow;
  for (const float discharge : cell.discharge) sum += discharge;
  return sum;
}

/// A face from one part to the next.
struct Spoke {
  CellEdge side;
  double discharge;
};

}  // namespace

void fill_fans(const Mesh& mesh, const FlowEstimate& flow, const std::vector<std::uint8_t>& wet,
               std::vector<CellFlow>& cells) {
  std::vector<Spoke> spokes;
  for_each_control_volume(mesh, [&](std::int32_t first, std::int32_t end) {
    if (end - first < 2 || wet[first] == 0) return;
    double area = 0;
    double lost = 0;
    for (std::int32_t cell = first; cell < end; ++cell) {
      area += mesh.area(mesh.cells[cell]);
      lost += lost_by(cells[cell]);
    }
    spokes.clear();
    double passed_on = 0;
    for (std::int32_t cell = first; cell < end; ++cell) {
      passed_on += lost * mesh.area(mesh.cells[cell]) / area - lost_by(cells[cell]);
      const std::int32_t next = cell + 1 < end ? cell + 1 : end - first > 2 ? first : -1;
      for_each_side(mesh, cell, [&](CellEdge side) {
        if (next >= 0 && mesh.cells[cell].neighbours[side.edge] == next)
          spokes.push_back({side, passed_on});
      });
    }
    double circling = 0;
    double weights = 0;
    for (const auto& [side, discharge] : spokes) {
      const double weight = 1 / dot(run_of(mesh, side), run_of(mesh, side));
      circling += weight * (flow[side].discharge - discharge);
      weights += weight;
    }
    circling = std::ssize(spokes) == end - first ? circling / weights : 0;
    for (const auto& [side, discharge] : spokes) {
      const float value = cells[side.cell].discharge[side.edge] =
          static_cast<float>(discharge + circling);
      if (const auto twin = twin_of(mesh, side)) cells[twin->cell].discharge[twin->edge] = -value;
    }
  });
}

}  // namespace thalweg
