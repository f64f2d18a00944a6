#include "tracking/output/watch_table.hpp"

#include <algorithm>

#include "core/error.hpp"
#include "core/polygon.hpp"

namespace thalweg {

std::vector<Quad> make_watch_table(const Mesh& mesh, const TrackerSettings& settings) {
  if (settings.stations.empty() && settings.zones.empty()) return {};
  const auto outline = [](const Region& region) {
    return Outline{region.outline.data(), static_cast<std::int32_t>(region.outline.size())};
  };
  std::vector<Quad> table;
  std::uint32_t touched = 0;
  for (const Cell& cell : mesh.cells) {
    const Point centre = mesh.centre(cell);
    double radius = 0;
    for (const Point corner : mesh.corners(cell))
      radius = std::max(radius, 1.001 * length(corner - centre));
    double distance = 1e30;
    for (const Region& station : settings.stations)
      distance = std::min(distance, outline(station).distance_to(centre, false));
    std::uint32_t inside = 0;
    for (std::size_t index = 0; index < settings.zones.size(); ++index) {
      const Outline zone = outline(settings.zones[index]);
      const double to_edge = zone.distance_to(centre, true);
      distance = std::min(distance, to_edge);
      inside |= (zone.contains(centre) ? 1U : 0U) << index;
      touched |= inside | (to_edge < radius ? 1U : 0U) << index;
    }
    table.push_back({{static_cast<float>(distance - radius), from_bits(as_int(inside)), 0, 0}});
  }
  for (std::size_t index = 0; index < settings.zones.size(); ++index) {
    if ((touched >> index & 1) == 0) {
      throw InputError(
          "{}: the zone '{}' lies outside the mesh. Give its polygon in the mesh's coordinates.",
          settings.zones[index].origin, settings.zones[index].name);
    }
  }
  return table;
}

}  // namespace thalweg
