#include "tracking/step_limit.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <queue>

#include "tracking/tables.hpp"

namespace thalweg {
namespace {

/// The relative change of depth or mixing allowed over one standard deviation of a random step.
/// The error in a well-mixed concentration goes with its square.
constexpr double allowed_change = 0.25;
/// A random step is taken to reach this many standard deviations.
constexpr double reach = 2.5;
/// The angle by which the flow may turn, or the logarithm of its stretching, in one substep.
constexpr double allowed_strain = 0.7;
/// K dt / h^2 in the vertical. Beyond it a particle would sample the velocity profile too rarely.
constexpr double allowed_vertical_spread = 0.05;

constexpr double infinity = std::numeric_limits<double>::infinity();

struct Needs {
  double spread = infinity;  ///< the longest standard deviation of a random step, in metres
  double mixing = 0;         ///< the largest K
  double rate = 0;           ///< for the other limits
};

double largest_eigenvalue(const Symmetric2<double>& k) {
  return 0.5 * (k.xx + k.yy) + std::hypot(0.5 * (k.xx - k.yy), k.xy);
}

Needs needs_of(const Mesh& mesh, const Snapshot& flow, const Mixing& mixing,
               const std::vector<Symmetric2<double>>& tensors, const Cell& cell) {
  const CellMap<double> map = mesh.map(cell);
  const LocalFrame<double> middle = map.locate(map.offset(middle_of(cell)));
  const auto slope = [&](const auto& value) { return middle.gradient(mesh.over(cell, value)); };
  const auto mean = [&](const auto& value) { return mesh.over(cell, value)(middle.local); };
  const auto depth = [&](std::int32_t node) { return flow.depth[node]; };

  Needs needs;
  for (const std::int32_t node : cell.nodes) {
    needs.mixing = std::max(needs.mixing, largest_eigenvalue(tensors[node]));
  }
  const Point xx = slope([&](std::int32_t node) { return tensors[node].xx; });
  const Point xy = slope([&](std::int32_t node) { return tensors[node].xy; });
  const Point yy = slope([&](std::int32_t node) { return tensors[node].yy; });
  const double mixing_slope = std::sqrt(std::max(dot(xx, xx), dot(yy, yy)) + 2 * dot(xy, xy));
  const double mean_mixing = mean([&](std::int32_t node) { return largest_eigenvalue(tensors[node]); });
  const double change =
      length(slope(depth)) / mean(depth) + (mean_mixing > 0 ? mixing_slope / mean_mixing : 0);
  if (change > 0) needs.spread = allowed_change / change;

  // The eigenvalues of the velocity gradient: plain shear, which has none, needs no short step.
  const Point u = slope([&](std::int32_t node) { return flow.velocity[node].x; });
  const Point v = slope([&](std::int32_t node) { return flow.velocity[node].y; });
  needs.rate = std::max(std::abs(u.x + v.y), std::sqrt(std::abs(cross(u, v)))) / allowed_strain;
  if (flow.levels > 0) {
    const double shear = mean([&](std::int32_t node) { return flow.shear_velocity_at(node); });
    needs.rate = std::max(needs.rate, mixing.vertical * shear / mean(depth) / allowed_vertical_spread);
  }
  return needs;
}

/// A particle must also slow down where it could jump into, or over, a cell with a tight limit.
/// Dijkstra's method carries each limit outward, loosening it with the distance.
void spread_limits(const Mesh& mesh, const Snapshot& flow, double step, std::vector<Needs>& needs) {
  double widest = 0;
  for (const Needs& cell : needs) widest = std::max(widest, std::sqrt(2 * cell.mixing * step));
  using Entry = std::pair<double, std::int32_t>;
  std::priority_queue<Entry, std::vector<Entry>, std::greater<>> queue;
  for (std::int32_t index = 0; index < std::ssize(needs); ++index) {
    if (needs[index].spread < widest) queue.emplace(needs[index].spread, index);
  }
  // First the limit at the centre of each cell, measured from the centre of the cell that sets it.
  while (!queue.empty()) {
    const auto [spread, index] = queue.top();
    queue.pop();
    if (spread > needs[index].spread) continue;
    const Cell& cell = mesh.cells[index];
    for (const std::int32_t next : cell.neighbours) {
      if (next < 0 || !flow.is_wet(mesh.cells[next])) continue;
      const double there = spread + length(mesh.centre(mesh.cells[next]) - mesh.centre(cell)) / reach;
      if (there < std::min(widest, needs[next].spread)) {
        needs[next].spread = there;
        queue.emplace(there, next);
      }
    }
  }
  // A particle may be at the very edge of its cell, so each cell takes on its neighbours' limits.
  const std::vector<Needs> at_centres = needs;
  for (std::size_t index = 0; index < needs.size(); ++index) {
    for (const std::int32_t next : mesh.cells[index].neighbours) {
      if (next >= 0) needs[index].spread = std::min(needs[index].spread, at_centres[next].spread);
    }
  }
}

}  // namespace

std::vector<double> substep_rates(const Mesh& mesh, const Snapshot& flow,
                                  const TrackerSettings& settings) {
  std::vector<Symmetric2<double>> tensors;
  tensors.reserve(mesh.nodes.size());
  for (std::int32_t node = 0; node < std::ssize(mesh.nodes); ++node) {
    tensors.push_back(mixing_at(flow, settings.mixing, node));
  }
  std::vector<Needs> needs;
  needs.reserve(mesh.cells.size());
  for (const Cell& cell : mesh.cells) {
    needs.push_back(flow.is_wet(cell) ? needs_of(mesh, flow, settings.mixing, tensors, cell) : Needs{});
  }
  spread_limits(mesh, flow, settings.time.step, needs);
  std::vector<double> rates;
  rates.reserve(needs.size());
  for (const Needs& cell : needs) {
    const double rate = std::max(cell.rate, 2 * cell.mixing / (cell.spread * cell.spread));
    rates.push_back(std::min(rate, most_substeps / settings.time.step));
  }
  return rates;
}

}  // namespace thalweg
