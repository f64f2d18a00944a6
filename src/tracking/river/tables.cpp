#include "tracking/river/tables.hpp"

namespace thalweg {
namespace {

template <class Value>
Quad coefficients(const Mesh& mesh, const Cell& cell, const Value& value) {
  const auto [a, b, c, d] = mesh.over(cell, value);
  return quad(a, b, c, d);
}

}  // namespace

std::vector<Quad> make_shape_table(const Mesh& mesh, Point origin) {
  std::vector<Quad> table;
  table.reserve(mesh.cells.size() * shape_row::size);
  for (const Cell& cell : mesh.cells) {
    const Point corner = mesh.nodes[cell.nodes[0]] - origin;
    const Quad rounded = quad(corner.x, corner.y, 0, 0);
    const auto [along, across, twist] = mesh.map(cell);
    const auto next = [&](int edge) { return from_bits(cell.neighbours[edge]); };
    table.push_back(quad(rounded.a, rounded.b, corner.x - rounded.a, corner.y - rounded.b));
    table.push_back(quad(along.x, along.y, across.x, across.y));
    table.push_back(quad(twist.x, twist.y, cell.is_triangle() ? 0 : 1, 0));
    table.push_back({{next(0), next(1), next(2), next(3)}});
  }
  return table;
}

std::vector<Quad> make_field_table(const Mesh& mesh, const Snapshot& flow, double way) {
  std::vector<Quad> table;
  table.reserve(mesh.cells.size() * field_row::size);
  for (const Cell& cell : mesh.cells) {
    const auto add = [&](const auto& value) { table.push_back(coefficients(mesh, cell, value)); };
    add([&](std::int32_t node) { return flow.depth[node]; });
    add([&](std::int32_t node) { return way * flow.velocity[node].x; });
    add([&](std::int32_t node) { return way * flow.velocity[node].y; });
    add([&](std::int32_t node) { return flow.friction[node]; });
  }
  return table;
}

std::vector<Quad> make_level_table(const Mesh& mesh, const Snapshot& flow, double way) {
  std::vector<Quad> table;
  table.reserve(mesh.cells.size() * level_row::size * flow.levels);
  for (const Cell& cell : mesh.cells) {
    for (int level = 0; level < flow.levels; ++level) {
      const auto add = [&](const auto& value) { table.push_back(coefficients(mesh, cell, value)); };
      add([&](std::int32_t node) { return flow.level(node, level).height; });
      add([&](std::int32_t node) { return way * flow.level(node, level).velocity.x; });
      add([&](std::int32_t node) { return way * flow.level(node, level).velocity.y; });
      add([&](std::int32_t node) { return way * flow.level(node, level).velocity.z; });
    }
  }
  return table;
}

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

}  // namespace thalweg
