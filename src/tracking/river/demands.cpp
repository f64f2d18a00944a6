#include "tracking/river/demands.hpp"

#include <cmath>
#include <queue>

#include "tracking/river/tables.hpp"

namespace thalweg {
namespace {

/// The relative change of depth and mixing over one standard deviation of a jump that makes a cell
/// rough. Below it, plain jumps keep a uniform cloud uniform to about its square.
constexpr double allowed_change = 0.1;
/// A jump is taken to reach this many standard deviations.
constexpr double deviations_reached = 3.5;
/// The angle by which the flow may turn, or the logarithm of its stretching, in one substep.
constexpr double allowed_strain = 0.7;
/// K dt / h^2 in the vertical. Beyond it a particle would sample the velocity profile too rarely.
constexpr double allowed_vertical_spread = 0.05;

double largest_eigenvalue(const Symmetric2<double>& k) {
  return 0.5 * (k.xx + k.yy) + length(Point{0.5 * (k.xx - k.yy), k.xy});
}

class Surveyor {
 public:
  Surveyor(const Mesh& mesh, const Snapshot& flow, const TrackerSettings& settings)
      : mesh_(mesh), flow_(flow), settings_(settings) {
    for (std::int32_t node = 0; node < std::ssize(mesh.nodes); ++node) {
      tensors_.push_back(mixing_at(flow, settings.mixing, node));
      jumps_.push_back(std::sqrt(2 * largest_eigenvalue(tensors_.back()) * settings.time.step));
    }
  }

  double longest_jump(const Cell& cell) const {
    return std::max({jumps_[cell.nodes[0]], jumps_[cell.nodes[1]], jumps_[cell.nodes[2]],
                     jumps_[cell.nodes[3]]});
  }

  /// What the cell demands by itself.
  CellDemands demands_of(const Cell& cell) const {
    const CellMap<double> map = mesh_.map(cell);
    const LocalFrame<double> middle = map.locate(map.offset(middle_of(cell)));
    const auto slope = [&](const auto& value) { return middle.gradient(mesh_.over(cell, value)); };
    const auto depth = [&](std::int32_t node) { return flow_.depth[node]; };

    CellDemands demands;
    const Point xx = slope([&](std::int32_t node) { return tensors_[node].xx; });
    const Point xy = slope([&](std::int32_t node) { return tensors_[node].xy; });
    const Point yy = slope([&](std::int32_t node) { return tensors_[node].yy; });
    const double mixing_slope = std::sqrt(std::max(dot(xx, xx), dot(yy, yy)) + 2 * dot(xy, xy));
    const double depth_slope = length(slope(depth));
    for (const std::int32_t node : cell.nodes) {
      // Multiplied through by K, which may be zero.
      const double k = largest_eigenvalue(tensors_[node]);
      const double change = jumps_[node] * (k * depth_slope / depth(node) + mixing_slope);
      demands.rough = demands.rough || change > allowed_change * k || (k == 0 && mixing_slope > 0);
    }

    // The eigenvalues of the velocity gradient: plain shear, which has none, needs no short step.
    const Point u = slope([&](std::int32_t node) { return flow_.velocity[node].x; });
    const Point v = slope([&](std::int32_t node) { return flow_.velocity[node].y; });
    double rate = std::max(std::abs(u.x + v.y), std::sqrt(std::abs(cross(u, v)))) / allowed_strain;
    if (flow_.levels > 0) {
      const auto mean = [&](const auto& value) { return mesh_.over(cell, value)(middle.local); };
      const double shear = mean([&](std::int32_t node) { return flow_.shear_velocity_at(node); });
      rate =
          std::max(rate, settings_.mixing.vertical * shear / mean(depth) / allowed_vertical_spread);
    }
    demands.substep_rate = std::min(rate, most_substeps / settings_.time.step);
    return demands;
  }

 private:
  const Mesh& mesh_;
  const Snapshot& flow_;
  const TrackerSettings& settings_;
  std::vector<Symmetric2<double>> tensors_;
  std::vector<double> jumps_;  ///< standard deviations
};

/// A cell from which a jump can reach a rough one is rough too. Dijkstra's method finds them.
void spread_roughness(const Mesh& mesh, const Snapshot& flow, const Surveyor& surveyor,
                      std::vector<CellDemands>& demands) {
  using Entry = std::pair<double, std::int32_t>;
  std::priority_queue<Entry, std::vector<Entry>, std::greater<>> queue;
  const auto offer_neighbours = [&](std::int32_t index, double distance) {
    const Cell& cell = mesh.cells[index];
    for (const std::int32_t next : cell.neighbours) {
      if (next < 0 || demands[next].rough || !flow.is_wet(mesh.cells[next])) continue;
      const double there = distance + length(mesh.centre(mesh.cells[next]) - mesh.centre(cell));
      if (there < deviations_reached * surveyor.longest_jump(mesh.cells[next]))
        queue.emplace(there, next);
    }
  };
  for (std::int32_t index = 0; index < std::ssize(demands); ++index) {
    if (demands[index].rough) offer_neighbours(index, 0);
  }
  while (!queue.empty()) {
    const auto [distance, index] = queue.top();
    queue.pop();
    if (demands[index].rough) continue;
    demands[index].rough = true;
    offer_neighbours(index, distance);
  }
}

}  // namespace

std::vector<CellDemands> cell_demands(const Mesh& mesh, const Snapshot& flow,
                                      const TrackerSettings& settings) {
  if (settings.mixing.scheme == Scheme::fluvial_particle)
    return std::vector<CellDemands>(mesh.cells.size());
  const Surveyor surveyor(mesh, flow, settings);
  std::vector<CellDemands> own;
  own.reserve(mesh.cells.size());
  for (const Cell& cell : mesh.cells) {
    own.push_back(flow.is_wet(cell) ? surveyor.demands_of(cell) : CellDemands{});
  }
  spread_roughness(mesh, flow, surveyor, own);
  // A particle may be at the very edge of its cell, so each takes on its neighbours' demands.
  std::vector<CellDemands> demands = own;
  for (std::size_t index = 0; index < own.size(); ++index) {
    for (const std::int32_t next : mesh.cells[index].neighbours) {
      if (next >= 0) demands[index].include(own[next]);
    }
  }
  return demands;
}

}  // namespace thalweg
