#include "sph/openings/sites.hpp"

#include <algorithm>
#include <cmath>

#include "core/error.hpp"
#include "sph/openings/housing.hpp"

namespace thalweg::sph {
namespace {

double parts_in(double size, const Settings& settings) {
  return max(1.0, std::round(size / settings.spacing));
}

std::vector<Site> in_rectangle(const Emitter& emitter, const Settings& settings) {
  const Opening& opening = emitter.opening;
  const auto* record = std::get_if<FlowRecord>(&emitter.supply);
  const double columns = settings.dimensions == 3 ? parts_in(opening.width, settings) : 1;
  const double width = opening.width / columns;
  std::vector<Site> sites;
  for (std::int64_t column = 0; column < std::llround(columns); ++column) {
    const double across = (static_cast<double>(column) + 0.5) / columns - 0.5;
    const double floor =
        record != nullptr ? record->at(0, across).bed - opening.centre.z : -opening.height / 2;
    const double depth = record != nullptr
                             ? record->highest_level(across) - opening.centre.z - floor
                             : opening.height;
    const double height = record != nullptr && depth < settings.spacing / 2
                              ? settings.spacing
                              : depth / parts_in(depth, settings);
    for (std::int64_t row = 0; row < std::llround((opening.height / 2 - floor) / height); ++row) {
      sites.push_back({across * opening.width, floor + (static_cast<double>(row) + 0.5) * height,
                       width, height, width * height});
    }
  }
  return sites;
}

/// Whole rings of a square lattice, which is scaled to give the circle's area.
std::vector<Site> in_circle(const Opening& opening, const Settings& settings) {
  const double radius = opening.height / 2 / settings.spacing;
  const double middle = std::fmod(parts_in(opening.height, settings), 2) == 0 ? 0.5 : 0;
  const int most = static_cast<int>(radius) + 1;
  std::vector<Point> points;
  for (int row = -most; row <= most; ++row) {
    for (int column = -most; column <= most; ++column) {
      const Point point{column + middle, row + middle};
      if (length(point) <= radius) points.push_back(point);
    }
  }
  const double step = std::sqrt(opening.area() / static_cast<double>(points.size()));
  std::vector<Site> sites;
  sites.reserve(points.size());
  for (const Point& point : points)
    sites.push_back({step * point.x, step * point.y, step, step, step * step});
  return sites;
}

}  // namespace

std::vector<Site> sites_of(const Emitter& emitter, const Settings& settings) {
  if (emitter.teleports()) return {};
  const Opening& opening = emitter.opening;
  if (const double count = opening.area() * settings.spacing / settings.particle_volume();
      count > 1e7 || opening.height > 1e6 * settings.spacing) {
    throw InputError("{}: '{}' is {:.3g} particles across. Check its size, in metres.",
                     emitter.origin, emitter.name, count);
  }
  std::vector<Site> sites =
      opening.is_round ? in_circle(opening, settings) : in_rectangle(emitter, settings);
  std::erase_if(sites, [&](const Site& site) {
    return room_in_front(opening, settings, opening.at({0, site.across, site.up})) <= 0;
  });
  if (sites.empty()) {
    throw InputError("{}: '{}' lies inside a solid, or faces one. Move it into the open.",
                     emitter.origin, emitter.name);
  }
  return sites;
}

}  // namespace thalweg::sph
