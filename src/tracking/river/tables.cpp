#include "tracking/river/tables.hpp"

#include <algorithm>

#include "flow/blend.hpp"

namespace thalweg {
namespace {

Quad quad(double a, double b, double c, double d) {
  return {
      {static_cast<float>(a), static_cast<float>(b), static_cast<float>(c), static_cast<float>(d)}};
}

template <class Value>
Quad coefficients(const Mesh& mesh, const Cell& cell, const Value& value) {
  const auto [a, b, c, d] = mesh.over(cell, value);
  return quad(a, b, c, d);
}

std::vector<Quad> make_shape_table(const Mesh& mesh, Point first_node,
                                   std::span<const CellDemands> demands) {
  std::vector<Quad> table;
  table.reserve(mesh.cells.size() * shape_row::size);
  for (std::size_t index = 0; index < mesh.cells.size(); ++index) {
    const Cell& cell = mesh.cells[index];
    const Point origin = mesh.nodes[cell.nodes[0]] - first_node;
    const Quad rounded = quad(origin.x, origin.y, 0, 0);
    const auto [along, across, twist] = mesh.map(cell);
    const auto beyond = [&](int edge) { return from_bits(cell.neighbours[edge]); };
    table.push_back(quad(rounded.a, rounded.b, origin.x - rounded.a, origin.y - rounded.b));
    table.push_back(quad(along.x, along.y, across.x, across.y));
    table.push_back(quad(twist.x, twist.y, cell.is_triangle() ? 0 : 1, demands[index].packed()));
    table.push_back({{beyond(0), beyond(1), beyond(2), beyond(3)}});
  }
  return table;
}

void add_fields(std::vector<Quad>& table, const Mesh& mesh, const Snapshot& flow,
                const TrackerSettings& settings) {
  const double way = settings.time.direction();
  const bool raw_friction = settings.mixing.scheme == Scheme::fluvial_particle;
  std::vector<Symmetric2<double>> mixing;
  std::vector<double> shear;
  for (std::int32_t node = 0; node < std::ssize(mesh.nodes); ++node) {
    mixing.push_back(mixing_at(flow, settings.mixing, node));
    shear.push_back(raw_friction ? flow.friction[node] : flow.shear_velocity_at(node));
  }
  for (const Cell& cell : mesh.cells) {
    const auto row = table.insert(table.end(), field_row::size, Quad{});
    const auto set = [&](int column, const auto& value) {
      row[column] = coefficients(mesh, cell, value);
    };
    set(field_row::depth, [&](std::int32_t node) { return flow.depth[node]; });
    set(field_row::velocity_x, [&](std::int32_t node) { return way * flow.velocity[node].x; });
    set(field_row::velocity_y, [&](std::int32_t node) { return way * flow.velocity[node].y; });
    set(field_row::shear_velocity, [&](std::int32_t node) { return shear[node]; });
    set(field_row::mixing_xx, [&](std::int32_t node) { return mixing[node].xx; });
    set(field_row::mixing_xy, [&](std::int32_t node) { return mixing[node].xy; });
    set(field_row::mixing_yy, [&](std::int32_t node) { return mixing[node].yy; });
  }
}

void add_levels(std::vector<Quad>& table, const Mesh& mesh, const Snapshot& flow,
                const WindowFlow& window, const TrackerSettings& settings) {
  const double way = settings.time.direction();
  const auto upward = [&](std::int32_t node, const Level& at) -> double {
    if (settings.mixing.scheme == Scheme::fluvial_particle) return at.velocity.z;
    if (!flow.crossing_is_absolute || !window.blends()) return at.crossing;
    const double rise = window.second.bed[node] - window.first.bed[node] +
                        at.height / std::max(flow.depth[node], 1e-9) *
                            (window.second.depth[node] - window.first.depth[node]);
    return at.crossing - rise / window.seconds;
  };
  for (const Cell& cell : mesh.cells) {
    for (int level = 0; level < flow.levels; ++level) {
      const auto add = [&](const auto& value) { table.push_back(coefficients(mesh, cell, value)); };
      add([&](std::int32_t node) { return flow.level(node, level).height; });
      add([&](std::int32_t node) { return way * flow.level(node, level).velocity.x; });
      add([&](std::int32_t node) { return way * flow.level(node, level).velocity.y; });
      add([&](std::int32_t node) { return way * upward(node, flow.level(node, level)); });
    }
  }
}

}  // namespace

std::vector<std::int32_t> guess_layers(const Mesh& mesh, const Snapshot& flow) {
  const std::vector<std::uint8_t> used = nodes_in_use(mesh, flow);
  std::vector<double> heights(flow.levels, 0);
  double depths = 0;
  for (std::int32_t node = 0; node < std::ssize(used); ++node) {
    if (used[node] == 0) continue;
    depths += flow.depth[node];
    for (int level = 0; level < flow.levels; ++level)
      heights[level] += flow.level(node, level).height;
  }
  std::vector<std::int32_t> layers;
  std::int32_t layer = 0;
  for (int band = 0; band <= depth_bands; ++band) {
    while (layer + 2 < flow.levels && heights[layer + 1] < depths * (band + 0.5) / depth_bands)
      ++layer;
    layers.push_back(layer);
  }
  return layers;
}

Symmetric2<double> mixing_at(const Snapshot& flow, const Mixing& mixing, std::int32_t node) {
  const double scale = flow.shear_velocity_at(node) * flow.depth[node];
  const Point u = flow.velocity[node];
  const double square = dot(u, u);
  const Symmetric2<double> streamwise =
      square > 1e-24
          ? Symmetric2<double>{u.x * u.x / square, u.x * u.y / square, u.y * u.y / square}
          : Symmetric2<double>{0.5, 0, 0.5};
  const double across = mixing.eddy_viscosity + mixing.across * scale;
  const double extra = (mixing.along - mixing.across) * scale;
  return {across + extra * streamwise.xx, extra * streamwise.xy, across + extra * streamwise.yy};
}

std::vector<Quad> make_wet_spans(const Mesh& mesh, const WindowFlow& flow) {
  std::vector<Quad> spans;
  spans.reserve(mesh.cells.size());
  for (const Cell& cell : mesh.cells) {
    const WetSpan span = wet_span(flow.first, flow.second, cell, flow.min_depth);
    spans.push_back(quad(span.from, span.until, 0, 0));
  }
  return spans;
}

Tables make_tables(const Mesh& mesh, Point origin, const WindowFlow& flow,
                   const TrackerSettings& settings) {
  Tables tables{make_shape_table(mesh, origin, flow.demands), {}, {}, make_wet_spans(mesh, flow)};
  for (const Snapshot* snapshot :
       flow.blends() ? std::vector{&flow.first, &flow.second} : std::vector{&flow.first}) {
    tables.fields.emplace_back().reserve(mesh.cells.size() * field_row::size);
    tables.levels.emplace_back().reserve(mesh.cells.size() * level_row::size * flow.first.levels);
    add_fields(tables.fields.back(), mesh, *snapshot, settings);
    add_levels(tables.levels.back(), mesh, *snapshot, flow, settings);
  }
  return tables;
}

}  // namespace thalweg
