#include "tracking/river/survey.hpp"

#include <algorithm>
#include <set>

#include "core/error.hpp"
#include "core/fingerprint.hpp"
#include "flow/reach.hpp"
#include "flow/transect.hpp"

namespace thalweg {
namespace {

std::int64_t fingerprint_of(const Snapshot& flow, double time) {
  Fingerprint print;
  print.add(time);
  for (std::size_t node = 0; node < flow.bed.size(); ++node) {
    for (const double value :
         {flow.bed[node], flow.depth[node], flow.friction[node], 1.0 * flow.wet[node]})
      print.add(value);
    print.add(flow.velocity[node]);
  }
  for (const Level& level : flow.columns) {
    for (const float value : {level.height, level.velocity.x, level.velocity.y, level.velocity.z})
      print.add(value);
  }
  return print.value();
}

}  // namespace

std::int64_t fingerprint_of(const Mesh& mesh) {
  Fingerprint print;
  for (const Point node : mesh.nodes) print.add(node);
  for (const Cell& cell : mesh.cells) {
    for (const std::int32_t node : cell.nodes) print.add(node);
  }
  return print.value();
}

Survey::Survey(const Communicator& communicator, const River& river,
               const TrackerSettings& settings)
    : fingerprints(river.settings().sources.size(), 0),
      discharges(settings.stations.size(), std::vector<double>(fingerprints.size(), 0)) {
  const Mesh& mesh = river.mesh();
  std::vector<std::vector<Slice>> lines;
  for (const Region& station : settings.stations)
    lines.push_back(slice_line(mesh, station.outline));
  std::set<std::size_t> needed;
  for (const FlowWindow& window : river.windows()) needed.insert({window.first, window.second});

  std::vector<std::int64_t> times_wet(mesh.cells.size(), 0);
  communicator.together([&] {
    for (const std::size_t index : needed) {
      if (static_cast<int>(index % communicator.size()) != communicator.rank()) continue;
      const River::Flow flow = river.snapshot(index);
      fingerprints[index] = fingerprint_of(*flow, river.settings().sources[index].time);
      for (const std::int32_t cell : thalweg::wet_cells(mesh, *flow)) ++times_wet[cell];
      for (std::size_t station = 0; station < lines.size(); ++station) {
        for (const Slice& slice : lines[station])
          discharges[station][index] += slice.discharge(mesh, *flow);
      }
    }
  });
  communicator.sum(fingerprints);
  communicator.sum(times_wet);
  for (std::vector<double>& series : discharges) communicator.sum(series);
  for (std::int32_t cell = 0; cell < std::ssize(times_wet); ++cell) {
    if (times_wet[cell] > 0) wet_cells.push_back(cell);
  }

  wet_sources = count_sources(mesh, wet_cells);
  if (wet_cells.empty()) {
    throw InputError(
        "{}: no cell is wet at any time of the run. Lower river.min_depth, or check the arrays: "
        "{}.",
        river.settings().origin, river.notes().front());
  }
  for (std::size_t station = 0; station < lines.size(); ++station) {
    if (std::none_of(lines[station].begin(), lines[station].end(),
                     [&](const Slice& slice) { return times_wet[slice.cell] > 0; })) {
      throw InputError(
          "{}: the line of the station '{}' crosses no water. Draw it from bank to bank.",
          settings.stations[station].origin, settings.stations[station].name);
    }
  }
}

}  // namespace thalweg
