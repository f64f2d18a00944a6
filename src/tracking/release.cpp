#include "tracking/release.hpp"

#include <algorithm>

#include "core/error.hpp"
#include "flow/reach.hpp"

namespace thalweg {
namespace {

[[noreturn]] void refuse_dry_release(const Mesh& mesh, const Locator& wet, const Release& release,
                                     Point point) {
  std::vector<std::int32_t> sound;
  for (std::int32_t index = 0; index < std::ssize(mesh.cells); ++index) {
    if (!mesh.cells[index].folded) sound.push_back(index);
  }
  const bool in_mesh = Locator(mesh, sound).find(point).has_value();
  const Point nearest = wet.nearest(point);
  throw InputError(
      "{}: the release '{}' at [{}, {}] is {}. The nearest wet point is [{:.3f}, {:.3f}], {:.3g} m "
      "away.",
      release.origin, release.name, point.x, point.y,
      in_mesh ? "on dry ground" : "outside the mesh", nearest.x, nearest.y,
      length(nearest - point));
}

}  // namespace

ReleasePlan::ReleasePlan(const River& river, const TrackerSettings& settings)
    : river_(river),
      settings_(settings),
      key_(random_key(settings.seed, Stream::placement)),
      wet_(river.mesh, wet_cells(river.mesh, river.flow)) {
  for (const Release& release : settings.releases) {
    ends_.push_back((ends_.empty() ? 0 : ends_.back()) + release.count);
    Spot& spot = spots_.emplace_back();
    if (release.shape == ReleaseShape::point) {
      const std::optional<Spot> found = wet_.find(release.points.front());
      if (!found) refuse_dry_release(river.mesh, wet_, release, release.points.front());
      spot = *found;
    } else if (volumes_.empty()) {
      double volume = 0;
      for (const std::int32_t cell : wet_.cells()) {
        volumes_.push_back(volume += water_volume(river.mesh, river.flow, river.mesh.cells[cell]));
      }
    }
  }
}

Spot ReleasePlan::spot_by_volume(std::int64_t id, double share) const {
  const auto place = std::lower_bound(volumes_.begin(), volumes_.end(), share * volumes_.back());
  const std::int32_t index = wet_.cells()[place - volumes_.begin()];
  const Cell& cell = river_.mesh.cells[index];
  const CellMap<double> map = river_.mesh.map(cell);
  const auto depth_at = [&](std::int32_t node) { return river_.flow.depth[node]; };
  const Bilinear<double> depth = river_.mesh.over(cell, depth_at);
  const double ceiling = std::max({depth_at(cell.nodes[0]), depth_at(cell.nodes[1]),
                                   depth_at(cell.nodes[2]), depth_at(cell.nodes[3])}) *
                         std::max({map.jacobian({0, 0}), map.jacobian({1, 0}), map.jacobian({0, 1}),
                                   map.jacobian({1, 1})});
  for (std::uint32_t attempt = 1;; ++attempt) {
    const Four<double> random = draw(key_, id, attempt);
    const Point local{random.a, random.b};
    if (cell.is_triangle() && local.x + local.y > 1) continue;
    if (random.c * ceiling <= depth(local) * map.jacobian(local)) return {index, map.offset(local)};
  }
}

Start ReleasePlan::start_of(std::int64_t id) const {
  const auto index = std::upper_bound(ends_.begin(), ends_.end(), id) - ends_.begin();
  const Release& release = settings_.releases[index];
  const Four<double> random = draw(key_, id, 0);
  return {release.shape == ReleaseShape::point ? spots_[index] : spot_by_volume(id, random.a),
          release.depth_fraction.value_or(random.b), release.time};
}

}  // namespace thalweg
