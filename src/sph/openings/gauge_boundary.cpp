#include "sph/openings/gauge_boundary.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <stdexcept>

namespace thalweg::sph {
namespace {

constexpr double slack = 1e-6;

template <class Key>
std::vector<std::size_t> ordered_by(const std::vector<Point>& points, const Key& key) {
  std::vector<std::size_t> order(points.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, {}, [&](std::size_t index) { return key(points[index]); });
  return order;
}

void add_unless_there(std::vector<Point>& points, Point point) {
  if (std::ranges::none_of(points, [&](Point other) { return length(other - point) < slack; }))
    points.push_back(point);
}

/// The gauges that are met first from a point along the connections, each with its way there.
void find_gauges(const GaugeBoundary& boundary, std::size_t point, double way,
                 std::vector<bool>& seen, std::vector<std::pair<std::size_t, double>>& found) {
  if (seen[point]) return;
  seen[point] = true;
  if (point < boundary.gauges) return found.push_back({point, way});
  for (const auto& [from, to] : boundary.connections) {
    const double step = length(boundary.points[to] - boundary.points[from]);
    if (from == point || to == point)
      find_gauges(boundary, from + to - point, way + step, seen, found);
  }
}

/// At each time; between gauges it is interpolated, and beyond the last it is that one's.
std::vector<WaterColumn> water_at(const GaugeBoundary& boundary, std::size_t point) {
  std::vector<bool> seen(boundary.points.size(), false);
  std::vector<std::pair<std::size_t, double>> found;
  find_gauges(boundary, point, 0, seen, found);
  if (found.empty())
    throw std::invalid_argument(fmt::format("has no gauge that point {} is connected to.", point));
  const auto [first, to_first] = found.front();
  const auto [last, to_last] = found.back();
  std::vector<WaterColumn> series;
  for (const std::vector<WaterColumn>& row : boundary.record.columns)
    series.push_back(FlowRecord{{0}, {{row[first], row[last]}}}.at(
        0, to_first / (to_first + to_last + 1e-300) - 0.5));
  return series;
}

/// It faces to the right of the way from one point to the other.
Emitter stretch(const GaugeBoundary& boundary, Emitter emitter, std::size_t from, std::size_t to,
                Point way) {
  const std::vector<WaterColumn> right = water_at(boundary, from);
  const std::vector<WaterColumn> left = water_at(boundary, to);
  FlowRecord record{boundary.record.times, {}};
  for (std::size_t row = 0; row < right.size(); ++row)
    record.columns.push_back({right[row], left[row]});
  const double bed = right.front().bed;
  const double top = max(record.highest_level(-0.5), record.highest_level(0.5));
  const Point middle = 0.5 * (boundary.points[from] + boundary.points[to]);
  const Point across = (1 / length(way)) * way;
  emitter.opening = {{middle.x, middle.y, (bed + top) / 2},
                     {{{across.y, -across.x, 0}, {across.x, across.y, 0}, {0, 0, 1}}},
                     length(way),
                     top - bed};
  emitter.supply = std::move(record);
  return emitter;
}

double inflow_of(const Emitter& emitter) {
  const auto& record = std::get<FlowRecord>(emitter.supply);
  double sum = 0;
  for (const double time : record.times)
    sum += record.unit_discharge(time, emitter.opening.axes.axes.x);
  return sum * emitter.opening.width;
}

}  // namespace

void GaugeBoundary::connect_along_line() {
  Box<double> bounds = nowhere;
  for (const Point& point : points)
    bounds = bounds.with({{point.x, point.y, 0}, {point.x, point.y, 0}});
  const Point3& first = record.columns.back().front().velocity;
  // A lone gauge stands across its flow.
  const bool runs_along_x =
      points.size() > 1 ? bounds.size().x > bounds.size().y : std::abs(first.y) > std::abs(first.x);
  if (points.size() == gauges && min(bounds.size().x, bounds.size().y) < slack &&
      Box<double>{thrice(-0.5), thrice(0.5)}.grown(slack).covers(bounds)) {
    for (const double end : {-0.5, 0.5})
      add_unless_there(points, runs_along_x ? Point{end, points[0].y} : Point{points[0].x, end});
  }
  const std::vector<std::size_t> order =
      ordered_by(points, [&](Point at) { return runs_along_x ? at.x : at.y; });
  for (std::size_t next = 1; next < order.size(); ++next)
    connections.emplace_back(order[next - 1], order[next]);
}

void GaugeBoundary::connect_around_rectangle() {
  for (std::size_t index = 0; index < points.size(); ++index) {
    if (std::abs(max(std::abs(points[index].x), std::abs(points[index].y)) - 0.5) < slack) continue;
    throw std::invalid_argument(
        fmt::format("has point {} off its rectangle. One of its coordinates must be -0.5 or 0.5, "
                    "and the other between those.",
                    index));
  }
  const std::size_t given = points.size();
  for (const Point corner : {Point{0.5, 0.5}, {-0.5, 0.5}, {-0.5, -0.5}, {0.5, -0.5}})
    add_unless_there(points, corner);
  const std::vector<std::size_t> order =
      ordered_by(points, [](Point at) { return std::atan2(at.y, at.x); });
  const auto first_given = [&](std::size_t place, std::size_t step) {
    while (order[place % order.size()] >= given) place += step;
    return order[place % order.size()];
  };
  for (std::size_t place = 0; place < order.size(); ++place) {
    // There is no boundary from one extremity to the next.
    if (min(first_given(place, order.size() - 1), first_given(place + 1, 1)) < gauges)
      connections.emplace_back(order[place], order[(place + 1) % order.size()]);
  }
}

std::vector<Emitter> GaugeBoundary::emitters(const Emitter& common, bool face_outwards,
                                             int dimensions) const {
  if (dimensions == 2 && points.size() != 1)
    throw std::invalid_argument("takes one gauge in two dimensions.");
  Point middle{};
  for (const Point& point : points) middle = middle + (1.0 / std::ssize(points)) * point;
  std::vector<Emitter> all;
  for (const auto& [from, to] : dimensions == 2 ? decltype(connections){{0, 0}} : connections) {
    const Point way = dimensions == 2 ? Point{0, 1} : points[to] - points[from];
    if (length(way) == 0)
      throw std::invalid_argument(fmt::format("has points {} and {} at one place.", from, to));
    Emitter right = stretch(*this, common, from, to, way);
    Emitter left = stretch(*this, common, to, from, -way);
    const double side = cross(way, middle - points[from]) / dot(way, way);
    const bool faces_right =
        std::abs(side) < 1e-3 ? inflow_of(right) >= inflow_of(left) : (side < 0) != face_outwards;
    Emitter& emitter = faces_right ? right : left;
    if (dimensions == 2) emitter.opening.centre.y = 0;
    if (inflow_of(emitter) > 0) all.push_back(std::move(emitter));
  }
  if (all.empty())
    throw std::invalid_argument(
        "lets no water in at any time. Check 'flow', and the signs of the velocities.");
  for (std::size_t index = 0; index < all.size() && all.size() > 1; ++index)
    all[index].name += fmt::format("_{}", index);
  return all;
}

}  // namespace thalweg::sph
