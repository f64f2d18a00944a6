#include "tracking/device_flow.hpp"

#include <cmath>
#include <limits>

#include "tracking/tables.hpp"

namespace thalweg {
namespace {

/// Reuses the array of the last window, which has the same size.
template <class T>
const T* refill(Array<T>& array, const char* label, const std::vector<T>& values) {
  make_room(array, label, values.size());
  copy_to_device<T>(array.data(), values);
  return values.empty() ? nullptr : array.data();
}

}  // namespace

DeviceFlow::DeviceFlow(const River& river, const TrackerSettings& settings)
    : river_(river), settings_(settings), clock_(settings.time) {
  std::vector<SampledCell> cells;
  cells.reserve(river.mesh().cells.size());
  for (const Cell& cell : river.mesh().cells) {
    cells.push_back({{cell.nodes[0], cell.nodes[1], cell.nodes[2], cell.nodes[3]}, cell.source});
  }
  sampler_.cells = refill(cells_, "sampled cells", cells);
  sampler_.positions = refill(positions_, "node positions", river.mesh().nodes);
  sampler_.levels = river.levels();
}

double DeviceFlow::end_tick() const {
  return window_ + 1 < river_.windows().size() ? clock_.ticks_at(window().to)
                                               : std::numeric_limits<double>::infinity();
}

void DeviceFlow::load(double tick, Model& model) {
  for (window_ = 0; tick >= end_tick();) ++window_;
  const River::Flow first = river_.snapshot(window().first);
  const River::Flow second = river_.snapshot(window().second);
  const WindowFlow flow{*first, *second, window().to - window().from, river_.settings().min_depth,
                        river_.is_steady()};
  const Tables tables = make_tables(river_.mesh(), flow, settings_);
  model.shapes = refill(shapes_, "cell shapes", tables.shapes);
  model.fields = refill(fields_, "cell fields", tables.fields);
  model.levels = refill(levels_, "cell levels", tables.levels);
  model.layer_of_band = sampler_.layer_of_band =
      refill(layer_of_band_, "layer of band", tables.layer_of_band);
  model.level_count = river_.levels();
  model.friction_law = first->friction_law;
  Extras& extras = model.extras;
  extras.wet_spans = sampler_.wet_spans = refill(wet_spans_, "wet spans", tables.wet_spans);
  load_nodes(flow);
  if (!flow.blends()) return;
  sampler_.from_tick = clock_.ticks_at(window().from);
  sampler_.ticks = clock_.ticks_at(window().to) - sampler_.from_tick;
  extras.later_fields = std::ssize(tables.fields) / 2;
  extras.later_levels = std::ssize(tables.levels) / 2;
  extras.window_step = static_cast<std::int32_t>(std::max(sampler_.from_tick, 0.0));
  extras.window_lead = static_cast<float>(extras.window_step - sampler_.from_tick);
  extras.weight_per_tick = static_cast<float>(1 / sampler_.ticks);
}

void DeviceFlow::load_nodes(const WindowFlow& flow) {
  const std::size_t count = flow.first.bed.size();
  const std::size_t snapshots = flow.blends() ? 2 : 1;
  make_room(columns_, "sampled columns", snapshots * flow.first.columns.size());
  std::vector<SampledNode> nodes;
  nodes.reserve(snapshots * count);
  for (std::size_t index = 0; index < snapshots; ++index) {
    const Snapshot& snapshot = index == 0 ? flow.first : flow.second;
    for (std::int32_t node = 0; node < std::ssize(snapshot.bed); ++node) {
      nodes.push_back({snapshot.bed[node], snapshot.depth[node], snapshot.velocity[node],
                       river_.settings().friction.water_density *
                           std::pow(snapshot.shear_velocity_at(node), 2)});
    }
    copy_to_device<Level>(columns_.data() + index * snapshot.columns.size(), snapshot.columns);
  }
  sampler_.nodes = refill(nodes_, "sampled nodes", nodes);
  sampler_.columns = columns_.data();
  sampler_.later_nodes = flow.blends() ? static_cast<std::int32_t>(count) : 0;
}

}  // namespace thalweg
