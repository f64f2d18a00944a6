#include "tracking/release/placer.hpp"

#include <algorithm>
#include <cmath>

#include "core/error.hpp"
#include "flow/discharge/triangles.hpp"
#include "flow/mesh/misplacement.hpp"

namespace thalweg {
namespace {

std::string nearest_water(const Locator& wet, Point point) {
  const Point nearest = wet.nearest(point);
  return fmt::format("The nearest wet point is [{:.3f}, {:.3f}], {:.3g} m away.", nearest.x,
                     nearest.y, length(nearest - point));
}

CellPosition find_point(const River& river, const Locator& wet, const Release& release,
                        const Batch& batch, Point point) {
  if (const std::optional<CellPosition> found = wet.find(point)) return *found;
  const Mesh& mesh = river.mesh();
  std::vector<std::int32_t> sound;
  for (std::int32_t index = 0; index < std::ssize(mesh.cells); ++index) {
    if (!mesh.cells[index].folded) sound.push_back(index);
  }
  const char* where = "outside the mesh";
  if (const std::optional<CellPosition> spot = Locator(mesh, sound).find(point)) {
    where = mesh.cells[spot->cell].outside
                ? "in an end column of cells, which removes particles in this scheme"
                : "on dry ground";
  }
  throw InputError(
      "{}: the release '{}' at [{}, {}] is {}.{} {}", batch.origin, release.name, point.x, point.y,
      where, misplacement_hint(mesh, river.settings().system, {point}), nearest_water(wet, point));
}

std::vector<LinePiece> slices_of(const River& river, const std::vector<CornerDistances>& distances,
                                 const Release& release) {
  if (release.place == Place::line) return slice_line(river.mesh(), release.outline);
  const CentreLine& line = river.centre_line();
  if (release.distance > line.length()) {
    throw InputError(
        "{}: the release '{}' is at {} m, and the reach is {:.6g} m long. Move it upstream.",
        release.origin, release.name, release.distance, line.length());
  }
  const auto level =
      static_cast<float>(clamp(release.distance / line.length(), 1e-5, 1 - 1e-5) * line.length());
  return cut_sections(river.mesh(), distances, river.connections(), {level}).front().slices;
}

}  // namespace

ReleasePlacer::ReleasePlacer(const River& river, const TrackerSettings& settings,
                             std::vector<std::int32_t> wet_cells,
                             const std::vector<CornerDistances>& distances)
    : settings_(settings), mesh_(river.mesh()), wet_(river.mesh(), std::move(wet_cells)) {
  for (const Release& release : settings.releases) {
    for (const Batch& batch : release.batches)
      points_.push_back(batch.at ? as_held(find_point(river, wet_, release, batch, *batch.at))
                                 : CellPosition{});
    if (release.place == Place::point || release.place == Place::earlier_result) {
      spreads_.spreads.emplace_back();
      continue;
    }
    const FlowMoment flow = river.moment(release.batches.front().time);
    if (release.place == Place::line || release.place == Place::section
            ? !spreads_.add_line(flow, slices_of(river, distances, release), release.by_discharge)
            : !spreads_.add_area(flow, release)) {
      throw InputError("{}: the release '{}' meets no {} at t = {} s.{} {}", release.origin,
                       release.name, release.by_discharge ? "water that flows through it" : "water",
                       release.batches.front().time,
                       misplacement_hint(mesh_, river.settings().system, release.outline),
                       nearest_water(wet_, release.outline.empty() ? river.mesh().nodes.front()
                                                                   : release.outline.front()));
    }
  }
}

CellPosition ReleasePlacer::as_held(CellPosition spot) const {
  if (settings_.mixing.scheme == Scheme::fluvial_particle) return spot;
  const Cell& cell = mesh_.cells[spot.cell];
  return {spot.cell, to_cell_coordinates(mesh_.map(cell), cell.is_triangle(), spot.offset)};
}

void ReleasePlacer::place_from_files(Range ids, Placement* placements) const {
  std::int64_t first = 0;
  for (const Release& release : settings_.releases) {
    for (const Batch& batch : release.batches) {
      const Range within{std::max(ids.begin, first) - first,
                         std::min(ids.end - first, batch.count)};
      if (release.earlier && within.size() > 0) {
        Placement* placed = placements + (first + within.begin - ids.begin);
        for (const Point3& at : release.earlier->positions(within)) {
          const std::optional<CellPosition> spot =
              std::isfinite(at.x + at.y + at.z) ? wet_.find(at.horizontal()) : std::nullopt;
          *placed++ = {spot ? as_held(*spot) : CellPosition{}, spot ? at.z : 0, spot.has_value()};
        }
      }
      first += batch.count;
    }
  }
}

}  // namespace thalweg
