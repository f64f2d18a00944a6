#include "flow/river.hpp"

#include <algorithm>

#include "core/error.hpp"
#include "flow/blend.hpp"
#include "flow/boundaries.hpp"
#include "flow/layers.hpp"
#include "flow/on_nodes.hpp"
#include "flow/reach.hpp"
#include "flow/readers/read_flow.hpp"
#include "storage/refusals.hpp"

namespace thalweg {
namespace {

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
        "time.start and time.end, or freeze the flow with river.snapshot.",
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
  bool same = data.points.size() == mesh.file_nodes && data.shape[0] == mesh.along &&
              data.cell_count() == mesh.polygons.size();
  for (std::size_t node = 0; same && node < mesh.file_nodes; ++node) {
    same = length(data.points[node].horizontal() - mesh.nodes[node]) < 1e-3;
  }
  if (!same)
    throw InputError(
        "{}: its mesh differs from that of the other snapshots. Give files of one run.", data.file);
}

/// No format says so reliably, but cells of a few thousandths of the depth give degrees away.
void refuse_degrees(const Mesh& mesh, const Snapshot& flow, const std::string& file) {
  double size = 0;
  double depth = 0;
  for (const std::int32_t index : wet_cells(mesh, flow)) {
    const Cell& cell = mesh.cells[index];
    const Point place = mesh.nodes[cell.nodes[0]];
    if (place.x < -180 || place.x > 360 || std::abs(place.y) > 90) return;
    size += std::sqrt(mesh.area(cell));
    depth += flow.depth[cell.nodes[0]];
  }
  if (size < 0.004 * depth && length(mesh.nodes.front()) > 1) refuse_geographic(file);
}

bool is_flowing(const Mesh& mesh, const Snapshot& flow) {
  return std::ranges::any_of(mesh.cells, [&](const Cell& cell) {
    return flow.is_wet(cell) && length(flow.velocity[cell.nodes[0]]) > 1e-9;
  });
}

/// Tells of water that moves but counts as dry, as in a flume.
void note_shallows(const Snapshot& flow, double min_depth, std::vector<std::string>& notes) {
  double all = 0;
  double shallow = 0;
  for (std::size_t node = 0; node < flow.depth.size(); ++node) {
    const double discharge = flow.depth[node] * length(flow.velocity[node]);
    all += discharge;
    shallow += flow.depth[node] < min_depth ? discharge : 0;
  }
  if (shallow > 0.1 * all) {
    notes.push_back(fmt::format(
        "WARNING: {:.0f}% of the flow is shallower than river.min_depth, {} m, and counts as dry",
        100 * shallow / all, min_depth));
  }
}

}  // namespace

River::River(RiverSettings settings, double start, double end)
    : settings_(std::move(settings)), windows_(windows_of_run(settings_, start, end)) {
  const std::size_t index = windows_.front().first;
  FlowData data = read(index);
  const std::string file = data.file;
  const std::optional<std::vector<Edge>> open_edges = std::move(data.open_edges);
  const std::string units = data.units;
  mesh_ = make_mesh(data, holds_flow_on_cells(data, settings_));
  build_walls(mesh_, data.walls);
  description_ = describe_mesh(data);
  if (settings_.open_ends && settings_.fluvial_particle_rules && mesh_.along > 0)
    leave_out_end_columns(mesh_);
  {
    const Flow first = kept_.emplace_back(index, complete(std::move(data), index)).second;
    levels_ = first->levels;
    friction_law_ = first->friction_law;
    notes_ = first->notes;
    notes_.push_back("units: " + units);
    notes_.insert(notes_.end(), settings_.notes.begin(), settings_.notes.end());
    note_shallows(*first, settings_.min_depth, notes_);
    if (is_steady() && wet_cells(mesh_, *first).empty()) {
      throw InputError(
          "{}: no cell is wet. The greatest depth is {:.3g} m and river.min_depth is {} m. Lower "
          "min_depth, "
          "choose another river.snapshot, or check the arrays: {}.",
          file, *std::ranges::max_element(first->depth), settings_.min_depth, notes_.front());
    }
  }
  find_first_flowing();
  const Flow flow = snapshot(first_flowing_);
  refuse_degrees(mesh_, *flow, file);
  if (settings_.open_ends) notes_.push_back(open_boundaries(mesh_, *flow, open_edges));
  centre_line_ = find_centre_line(mesh_, *flow);
  if (mesh_.along > 0) return;
  distances_.assign(mesh_.polygons.size(), 0);
  for (const Cell& cell : mesh_.cells) {
    const std::int32_t hub = mesh_.centres[cell.source];
    distances_[cell.source] =
        centre_line_.distance_of(hub >= 0 ? mesh_.nodes[hub] : mesh_.centre(cell));
  }
  sort_cells(mesh_, distances_);
}

void River::find_first_flowing() {
  const std::size_t start = windows_.front().first;
  const std::size_t way = windows_.front().to < windows_.front().from ? -1 : 1;
  std::size_t index = start;
  while (index < settings_.sources.size() && !is_flowing(mesh_, *snapshot(index))) index += way;
  const bool found = index < settings_.sources.size();
  if (index != start) {
    notes_.push_back(fmt::format(
        "WARNING: the river is {} at the start{}",
        wet_cells(mesh_, *snapshot(start)).empty() ? "dry" : "at rest",
        found ? fmt::format(
                    ", and first flows in snapshot {}, at {} s. See river.snapshot and time.start",
                    index, settings_.sources[index].time)
              : ", so particles only mix"));
  }
  first_flowing_ = found ? index : start;
}

FlowData River::read(std::size_t index) const {
  FlowData data = read_flow(settings_.sources[index].file, settings_.sources[index].step);
  if (settings_.depth_averaged || settings_.layers > 0) data.levels = {};
  return data;
}

River::Flow River::complete(FlowData data, std::size_t index) const {
  move_to_nodes(data, mesh_, settings_);
  auto flow = std::make_shared<Snapshot>(make_snapshot(mesh_, data, settings_));
  if (const std::filesystem::path& file_3d = settings_.sources[index].file_3d; !file_3d.empty()) {
    add_layers(*flow, mesh_, read_flow(file_3d, settings_.sources[index].step), data.file,
               settings_);
  } else if (settings_.layers > 0) {
    add_log_profile(*flow, mesh_, settings_.layers);
  } else if (!data.levels.velocities.empty()) {
    add_file_levels(*flow, mesh_, data, settings_);
  }
  return flow;
}

River::Flow River::snapshot(std::size_t index) const {
  if (kept_.front().first == index) std::swap(kept_.front(), kept_.back());
  if (kept_.back().first == index) return kept_.back().second;
  kept_.erase(kept_.begin(), kept_.end() - 1);
  FlowData data = read(index);
  require_same_mesh(mesh_, data);
  const Flow flow = complete(std::move(data), index);
  if (flow->levels != levels_ || flow->friction_law != friction_law_) {
    throw InputError(
        "{}: this snapshot has {} levels and takes its shear from {}; the others have {} and take "
        "it "
        "from {}. Give files of one run.",
        settings_.sources[index].file.string(), flow->levels, key_of(flow->friction_law), levels_,
        key_of(friction_law_));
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
