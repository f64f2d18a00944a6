#include "flow/reach.hpp"

#include <algorithm>
#include <cmath>

namespace thalweg {
namespace {

template <class Value>
double at_middle(const Mesh& mesh, const Cell& cell, const Value& value) {
  return mesh.over(cell, value)(middle_of(cell));
}

Point velocity_in(const Mesh& mesh, const Snapshot& flow, const Cell& cell) {
  return {at_middle(mesh, cell, [&](std::int32_t node) { return flow.velocity[node].x; }),
          at_middle(mesh, cell, [&](std::int32_t node) { return flow.velocity[node].y; })};
}

double depth_in(const Mesh& mesh, const Snapshot& flow, const Cell& cell) {
  return at_middle(mesh, cell, [&](std::int32_t node) { return flow.depth[node]; });
}

double extent_along(const Mesh& mesh, const Cell& cell, Point velocity) {
  if (length(velocity) == 0) return std::sqrt(mesh.area(cell));
  const auto [first, second, far, last] = mesh.corners(cell);
  const auto [least, most] = std::minmax({0.0, dot(second - first, velocity),
                                          dot(far - first, velocity), dot(last - first, velocity)});
  return (most - least) / length(velocity);
}

/// The step from a cell's cross-section to the next.
Point streamwise(const Mesh& mesh, const Cell& cell) {
  const std::int64_t node = cell.source + cell.source / (mesh.along - 1);
  return mesh.nodes[node + 1] - mesh.nodes[node];
}

Point find_source(const Mesh& mesh, const Snapshot& flow, std::vector<std::int32_t> wet) {
  double heading = 0;
  for (const std::int32_t index : wet) {
    heading += dot(velocity_in(mesh, flow, mesh.cells[index]), streamwise(mesh, mesh.cells[index]));
  }
  if (heading < 0) std::reverse(wet.begin(), wet.end());
  // Clear of the inlet, so that mixing does not carry particles out upstream.
  const auto first = wet.begin() + std::ssize(wet) / 20;
  const auto discharge = [&](std::int32_t index) {
    const Cell& cell = mesh.cells[index];
    return depth_in(mesh, flow, cell) * (1e-9 + length(velocity_in(mesh, flow, cell)));
  };
  return mesh.centre(mesh.cells[*std::max_element(
      first, first + 1 + std::ssize(wet) / 20,
      [&](std::int32_t a, std::int32_t b) { return discharge(a) < discharge(b); })]);
}

}  // namespace

std::vector<std::int32_t> wet_cells(const Mesh& mesh, const Snapshot& flow) {
  std::vector<std::int32_t> cells;
  for (std::int32_t index = 0; index < std::ssize(mesh.cells); ++index) {
    if (flow.is_wet(mesh.cells[index])) cells.push_back(index);
  }
  return cells;
}

double water_volume(const Mesh& mesh, const Snapshot& flow, const Cell& cell) {
  if (cell.is_triangle()) return mesh.area(cell) * depth_in(mesh, flow, cell);
  // Gauss's rule with two points each way is exact for depth times Jacobian.
  const CellMap<double> map = mesh.map(cell);
  const Bilinear<double> depth =
      mesh.over(cell, [&](std::int32_t node) { return flow.depth[node]; });
  const double offset = 0.5 / std::sqrt(3.0);
  double volume = 0;
  for (const double xi : {0.5 - offset, 0.5 + offset}) {
    for (const double eta : {0.5 - offset, 0.5 + offset}) {
      volume += 0.25 * depth({xi, eta}) * map.jacobian({xi, eta});
    }
  }
  return volume;
}

ReachSurvey survey_reach(const Mesh& mesh, const Snapshot& flow) {
  const std::vector<std::int32_t> wet = wet_cells(mesh, flow);
  ReachSurvey survey;
  survey.wet_cells = std::ssize(wet);
  std::vector<double> sizes;
  std::vector<double> section_lengths(mesh.along - 1, 0);
  for (const std::int32_t index : wet) {
    const Cell& cell = mesh.cells[index];
    const Point velocity = velocity_in(mesh, flow, cell);
    const double volume = water_volume(mesh, flow, cell);
    survey.wet_area += mesh.area(cell);
    survey.volume += volume;
    survey.mean_speed += volume * length(velocity);
    for (const std::int32_t node : cell.nodes) {
      survey.greatest_depth = std::max(survey.greatest_depth, flow.depth[node]);
      survey.greatest_speed = std::max(survey.greatest_speed, length(flow.velocity[node]));
    }
    sizes.push_back(extent_along(mesh, cell, velocity));
    section_lengths[cell.source % (mesh.along - 1)] = length(streamwise(mesh, cell));
  }
  survey.mean_speed /= survey.volume;
  for (const double section : section_lengths) survey.length += section;
  std::nth_element(sizes.begin(), sizes.begin() + std::ssize(sizes) / 2, sizes.end());
  survey.cell_size = sizes[sizes.size() / 2];
  survey.source = find_source(mesh, flow, wet);
  return survey;
}

}  // namespace thalweg
