#include "flow/river.hpp"

#include <algorithm>
#include <limits>

#include "core/error.hpp"
#include "flow/blend.hpp"
#include "flow/layers.hpp"
#include "flow/reach.hpp"
#include "flow/readers/read_flow.hpp"

namespace thalweg {
namespace {

constexpr double infinity = std::numeric_limits<double>::infinity();

/// In order of time.
std::vector<FlowWindow> all_windows(const RiverSettings& settings) {
  const std::vector<FlowSource>& sources = settings.sources;
  std::vector<FlowWindow> windows;
  double from = -infinity;
  for (std::size_t index = 0; index + 1 < sources.size(); ++index) {
    const double time = sources[index].time;
    const double next = sources[index + 1].time;
    if (settings.interpolation == Interpolation::linear) {
      windows.push_back({time, next, index, index + 1});
    } else {
      const double to = settings.interpolation == Interpolation::hold ? next : 0.5 * (time + next);
      windows.push_back({std::exchange(from, to), to, index, index});
    }
  }
  if (windows.empty() || settings.interpolation != Interpolation::linear) {
    windows.push_back({from, infinity, sources.size() - 1, sources.size() - 1});
  }
  return windows;
}

std::vector<FlowWindow> windows_of_run(const RiverSettings& settings, double start, double end) {
  const double first = settings.sources.front().time;
  const double last = settings.sources.back().time;
  const double slack = 1e-9 * (last - first);
  if (settings.sources.size() > 1 &&
      (std::min(start, end) < first - slack || std::max(start, end) > last + slack)) {
    throw InputError(
        "{}: the run goes from {} to {} s, outside the flow series, which covers {} to {} s. "
        "Change "
        "time.start and time.end, or add snapshots.",
        settings.origin, start, end, first, last);
  }
  std::vector<FlowWindow> windows = all_windows(settings);
  const double way = end < start ? -1 : 1;
  if (way < 0) {
    std::reverse(windows.begin(), windows.end());
    for (FlowWindow& window : windows)
      window = {window.to, window.from, window.second, window.first};
  }
  while (windows.size() > 1 && way * windows.back().from > way * end + slack) windows.pop_back();
  windows.erase(windows.begin(),
                std::find_if(windows.begin(), windows.end() - 1, [&](const FlowWindow& window) {
                  return way * window.to > way * start;
                }));
  return windows;
}

void require_same_mesh(const Mesh& mesh, const FlowData& data) {
  bool same = data.points.size() == mesh.nodes.size() && data.shape[0] == mesh.along;
  for (std::size_t node = 0; same && node < mesh.nodes.size(); ++node) {
    same = length(data.points[node].horizontal() - mesh.nodes[node]) < 1e-3;
  }
  if (!same) {
    throw InputError(
        "{}: its mesh differs from that of the other snapshots. Give files of one run.", data.file);
  }
}

}  // namespace

River::River(RiverSettings settings, double start, double end)
    : settings_(std::move(settings)), windows_(windows_of_run(settings_, start, end)) {
  const std::size_t index = windows_.front().first;
  const FlowData data = read_flow(settings_.sources[index].file);
  mesh_ = make_mesh(data, settings_.open_ends);
  if (settings_.open_ends && settings_.fluvial_particle_rules) leave_out_end_columns(mesh_);
  const Flow flow = kept_.emplace_back(index, complete(data, index)).second;
  levels_ = flow->levels;
  friction_law_ = flow->friction_law;
  notes_ = flow->notes;
  if (is_steady() && wet_cells(mesh_, *flow).empty()) {
    throw InputError(
        "{}: no cell is wet. The greatest depth is {:.3g} m and river.min_depth is {} m. Lower "
        "min_depth, or check the arrays: {}.",
        data.file, *std::max_element(flow->depth.begin(), flow->depth.end()), settings_.min_depth,
        notes_.front());
  }
}

River::Flow River::complete(const FlowData& data, std::size_t index) const {
  auto flow = std::make_shared<Snapshot>(make_snapshot(mesh_, data, settings_));
  if (const std::filesystem::path& file_3d = settings_.sources[index].file_3d; !file_3d.empty()) {
    add_layers(*flow, mesh_, read_flow(file_3d), data.file, settings_);
  } else if (settings_.layers > 0) {
    add_log_profile(*flow, mesh_, settings_.layers);
  }
  return flow;
}

River::Flow River::snapshot(std::size_t index) const {
  if (kept_.front().first == index) std::swap(kept_.front(), kept_.back());
  if (kept_.back().first == index) return kept_.back().second;
  kept_.erase(kept_.begin(), kept_.end() - 1);
  const FlowData data = read_flow(settings_.sources[index].file);
  require_same_mesh(mesh_, data);
  const Flow flow = complete(data, index);
  if (flow->levels != levels_ || flow->friction_law != friction_law_) {
    throw InputError(
        "{}: this snapshot has {} levels and takes its shear from {}; the others have {} and take "
        "it "
        "from {}. Give files of one run.",
        data.file, flow->levels, key_of(flow->friction_law), levels_, key_of(friction_law_));
  }
  return kept_.emplace_back(index, flow).second;
}

River::Flow River::at(double time) const {
  const std::vector<FlowWindow> windows = all_windows(settings_);
  const FlowWindow& window = *std::find_if(
      windows.begin(), windows.end() - 1, [&](const FlowWindow& other) { return other.to > time; });
  const double weight = window.blends() ? (time - window.from) / (window.to - window.from) : 0;
  if (weight <= 0 || weight >= 1) return snapshot(weight <= 0 ? window.first : window.second);
  const Flow first = snapshot(window.first);
  return std::make_shared<Snapshot>(
      blend(*first, *snapshot(window.second), weight, settings_.min_depth));
}

}  // namespace thalweg
