#include "tracking/release/placement.hpp"

#include <algorithm>

namespace thalweg {
namespace {

std::vector<Point> flow_profile(const Mesh& mesh, const Snapshot& flow, const LinePiece& slice) {
  const Cell& cell = mesh.cells[slice.cell];
  const Point local = mesh.map(cell).locate(slice.from + 0.5 * slice.run).local;
  const auto here = [&](const auto& value) { return mesh.over(cell, value)(local); };
  const double depth = here([&](std::int32_t node) { return flow.depth[node]; });
  std::vector<Point> sums{{0, 0}};
  double below = 0;
  for (int level = 0; level <= flow.levels; ++level) {
    const int from = std::min(level, flow.levels - 1);
    const double speed = 1e-12 + std::abs(here([&](std::int32_t node) {
                           const Vec3<float> velocity = flow.level(node, from).velocity;
                           return cross(Point{velocity.x, velocity.y}, slice.run);
                         }));
    const double height = here([&](std::int32_t node) { return flow.level(node, from).height; });
    const double fraction =
        level == flow.levels ? 1 : clamp(height / std::max(depth, 1e-300), 0, 1);
    const double mean = level == 0 ? speed : 0.5 * (speed + below);
    sums.push_back({fraction, sums.back().y + mean * (fraction - sums.back().x)});
    below = speed;
  }
  return sums;
}

/// The part of a polygon inside a convex cell (Sutherland and Hodgman), from its first corner.
std::vector<Point> clip(std::vector<Point> polygon, const std::array<Point, 4>& corners) {
  for (Point& vertex : polygon) vertex = vertex - corners[0];
  for (int k = 0; k < 4 && !polygon.empty(); ++k) {
    const auto inside = [&](Point point) {
      return cross(corners[(k + 1) % 4] - corners[k], point - (corners[k] - corners[0]));
    };
    std::vector<Point> kept;
    Point last = polygon.back();
    for (const Point vertex : polygon) {
      if ((inside(last) < 0) != (inside(vertex) < 0)) {
        kept.push_back(last + inside(last) / (inside(last) - inside(vertex)) * (vertex - last));
      }
      if (inside(vertex) >= 0) kept.push_back(vertex);
      last = vertex;
    }
    polygon = std::move(kept);
  }
  return polygon;
}

}  // namespace

Spread& SpreadTables::begin_spread(Spread::Kind kind) {
  return spreads.emplace_back(Spread{kind, 0, std::ssize(portions), 0, std::ssize(points)});
}

void SpreadTables::add_portion(const Mesh& mesh, std::int32_t cell, Point low, Point extent,
                               double weight) {
  const Cell& own = mesh.cells[cell];
  portions.push_back(
      {cell, own.is_triangle(), mesh.nodes[own.nodes[0]], mesh.map(own), low, extent, {}, 0});
  sums.push_back((spreads.back().portions++ > 0 ? sums.back() : 0) + weight);
}

bool SpreadTables::end_spread() {
  const Spread& spread = spreads.back();
  const double* own = sums.data() + spread.first_portion;
  std::int32_t index = 0;
  for (std::int32_t share = 0; share < spread.portions; ++share) {
    // A little early, whatever rounding does.
    while (own[index] < (share - 0.01) / spread.portions * sums.back()) ++index;
    guides.push_back(index);
  }
  return spread.portions > 0;
}

bool SpreadTables::add_line(const FlowMoment& flow, const std::vector<LinePiece>& slices,
                            bool by_discharge) {
  Spread& spread = begin_spread(Spread::line);
  for (const LinePiece& slice : slices) {
    const double weight = by_discharge ? std::abs(flow.discharge(slice)) : length(slice.run);
    if (weight <= 0 || !flow.is_wet(slice.cell)) continue;
    add_portion(flow.mesh, slice.cell, slice.from, slice.run, weight);
    if (!by_discharge || flow.nodes->levels == 0) continue;
    const std::vector<Point> profile = flow_profile(flow.mesh, *flow.nodes, slice);
    spread.points = static_cast<std::int32_t>(profile.size());
    points.insert(points.end(), profile.begin(), profile.end());
  }
  return end_spread();
}

bool SpreadTables::add_area(const FlowMoment& flow, const Release& release) {
  const Mesh& mesh = flow.mesh;
  const std::vector<Point>& polygon = release.outline;
  begin_spread(Spread::area).points = static_cast<std::int32_t>(polygon.size());
  points.insert(points.end(), polygon.begin(), polygon.end());
  const std::vector<std::int32_t> wet_cells = flow.wet_cells();
  if (polygon.empty()) portions.reserve(portions.size() + wet_cells.size());
  for (const std::int32_t index : wet_cells) {
    const Cell& cell = mesh.cells[index];
    const CellMap<double> map = mesh.map(cell);
    Point low{0, 0};
    Point high{1, 1};
    if (!polygon.empty()) {
      const std::vector<Point> part = clip(polygon, mesh.corners(cell));
      if (std::abs(outline_through(part).signed_area()) < 1e-12 * mesh.area(cell)) continue;
      std::swap(low, high);
      // Along a straight edge each local coordinate runs one way, so the vertices give the box.
      for (const Point vertex : part) {
        const Point local = map.locate(vertex).local;
        low = {std::min(low.x, local.x), std::min(low.y, local.y)};
        high = {std::max(high.x, local.x), std::max(high.y, local.y)};
      }
    }
    const Bilinear<double> depth =
        release.floating ? Bilinear<double>{1, 0, 0, 0} : flow.depth_over(index);
    const double ceiling = std::max({depth({0, 0}), depth({1, 0}), depth({0, 1}),
                                     depth({cell.is_triangle() ? 0.0 : 1.0, 1})}) *
                           std::max({map.jacobian({0, 0}), map.jacobian({1, 0}),
                                     map.jacobian({0, 1}), map.jacobian({1, 1})});
    if (ceiling <= 0) continue;
    const Point extent = high - low;
    add_portion(mesh, index, low, extent, ceiling * extent.x * extent.y);
    portions.back().depth = depth;
    portions.back().ceiling = ceiling;
  }
  return end_spread();
}

}  // namespace thalweg
