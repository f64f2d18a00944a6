#include "sph/soft/site_grid.hpp"

#include "core/error.hpp"

namespace thalweg::sph {

SiteGrid::SiteGrid(const SoftBody& body, const Settings& settings) {
  const Shape& shape = body.shape;
  const Point3 size = (2 / settings.spacing) * shape.own_half();
  Point3 counts = thrice(1.0);
  for (int axis = 0; axis < 3; ++axis) {
    if (settings.has_axis(axis)) counts[axis] = max(1.0, std::round(size[axis]));
  }
  if (const double sites = counts.x * counts.y * counts.z; sites > 3e7) {
    throw InputError(
        "{}: '{}' spans {:.3g} sites, and the most is 3e7. Check its size, or raise sph.spacing.",
        body.origin, body.name, sites);
  }
  counts_ = as<std::int64_t>(counts);
  for_each_cell(block(), [&](const CellIndex& at) {
    const Point3 point = shape.centre + shape.turn(settings.spacing *
                                                   (as<double>(at) - 0.5 * (counts - thrice(1.0))));
    sites_.push_back(shape.contains(point) ? static_cast<std::int32_t>(positions.size()) : -1);
    if (sites_.back() >= 0) positions.push_back(point);
  });
}

std::int32_t SiteGrid::site(const CellIndex& at) const {
  return block().contains(at) ? sites_[(at.z * counts_.y + at.y) * counts_.x + at.x] : -1;
}

bool SiteGrid::has(const CellIndex& at, int axes) const {
  for (int corner = 0; corner < 8; ++corner) {
    if ((corner & ~axes) == 0 && site(at + step(corner)) < 0) return false;
  }
  return true;
}

int SiteGrid::run(CellIndex at, int axes, const CellIndex& stride) const {
  int count = 0;
  for (; has(at, axes); at = at + stride) ++count;
  return count;
}

}  // namespace thalweg::sph
