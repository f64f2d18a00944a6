#include "tracking/output/watch_table.hpp"

#include <algorithm>

#include "core/error.hpp"
#include "core/polygon.hpp"

namespace thalweg {

namespace {

Outline outline(const Region& region) {
  return {region.outline.data(), static_cast<std::int32_t>(region.outline.size())};
}

double radius_of(const Mesh& mesh, const Cell& cell, Point centre) {
  double radius = 0;
  for (const Point corner : mesh.corners(cell))
    radius = std::max(radius, 1.001 * length(corner - centre));
  return radius;
}

}  // namespace

std::vector<Quad> make_watch_table(const Mesh& mesh, const TrackerSettings& settings) {
  std::vector<Quad> table;
  for (const Cell& cell : mesh.cells) {
    const Point centre = mesh.centre(cell);
    double distance = 1e30;
    for (const Region& station : settings.stations)
      distance = std::min(distance, outline(station).distance_to(centre, false));
    std::uint32_t inside = 0;
    for (std::size_t index = 0; index < settings.zones.size(); ++index) {
      const Outline zone = outline(settings.zones[index]);
      const double to_edge = zone.distance_to(centre, true);
      distance = std::min(distance, to_edge);
      inside |= (zone.contains(centre) ? 1U : 0U) << index;
    }
    table.push_back({{static_cast<float>(distance - radius_of(mesh, cell, centre)),
                      from_bits(as_int(inside)), 0, 0}});
  }
  return table;
}

void require_zones_in(const Mesh& mesh, const TrackerSettings& settings) {
  for (const Region& zone : settings.zones) {
    const auto touches = [&](const Cell& cell) {
      const Point centre = mesh.centre(cell);
      return outline(zone).contains(centre) ||
             outline(zone).distance_to(centre, true) < radius_of(mesh, cell, centre);
    };
    if (std::ranges::any_of(mesh.cells, touches)) continue;
    throw InputError(
        "{}: the zone '{}' lies outside the mesh. Give its polygon in the mesh's coordinates.",
        zone.origin, zone.name);
  }
}

}  // namespace thalweg
