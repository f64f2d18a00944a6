#include "flow/discharge/sources.hpp"

#include <cmath>
#include <set>

namespace thalweg {

std::vector<double> find_sources(const Mesh& mesh, const Connections& connections,
                                 const FlowEstimate& flow, const FlowEstimate& other,
                                 double seconds, bool is_frozen) {
  if (!flow.own_faces || !other.own_faces || flow.own_faces == FaceFlows::Kind::velocity) return {};
  const bool is_exact = flow.own_faces == FaceFlows::Kind::discharge;
  std::set<std::int32_t> at_structures;
  for (const Mouth& mouth : connections.mouths) {
    if (mouth.edge == Mouth::inside) at_structures.insert(mesh.cells[mouth.cell].source);
  }
  // Where the tide turns, a cell's own mean rate is no guide, so that of the whole river counts
  // too.
  double moved = 0;
  double wet_area = 1e-300;
  for (std::size_t cell = 0; seconds != 0 && cell < mesh.cells.size(); ++cell) {
    if (!flow.cells[cell].wet) continue;
    wet_area += mesh.area(mesh.cells[cell]);
    moved += mesh.area(mesh.cells[cell]) *
             std::abs((other.cells[cell].depth - flow.cells[cell].depth) / seconds);
  }
  std::vector<double> sources(mesh.polygons.size(), 0);
  for_each_control_volume(mesh, [&](std::int32_t first, std::int32_t end) {
    const std::int32_t source = mesh.cells[first].source;
    if (!flow.cells[first].wet || at_structures.contains(source)) return;
    double area = 0;
    double through = 0;
    for (std::int32_t cell = first; cell < end; ++cell) {
      area += mesh.area(mesh.cells[cell]);
      // The first edge of each part of a fan is one of the cell's faces.
      for (const FlowEstimate* one : {&flow, is_frozen ? &flow : &other})
        through += 0.5 * std::abs(one->cells[cell].faces[0].discharge);
    }
    const double growth =
        seconds == 0 ? 0 : area * (other.cells[first].depth - flow.cells[first].depth) / seconds;
    const double now = flow.net_outflows[source];
    const double then = other.net_outflows[source];
    const double rest = is_frozen ? now : 0.5 * (now + then) + growth;
    // Snapshots show only the mean rate at which water is stored, and at a moment it may be several
    // times that. An estimate's own error must pass for neither source nor sink, so it shows only
    // springs, from which water leaves on nearly all sides.
    const double noise = is_exact ? 1e-5 : rest > 0 ? 0.8 : infinity;
    if (now * then >= 0 &&
        std::abs(rest) > 5 * std::max(std::abs(growth), area * moved / wet_area) + noise * through)
      sources[source] = rest;
  });
  return sources;
}

}  // namespace thalweg
