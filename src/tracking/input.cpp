#include "core/error.hpp"
#include "tracking/output/curves.hpp"
#include "tracking/output/sampler.hpp"
#include "tracking/output/watch_table.hpp"
#include "tracking/particle_data.hpp"
#include "tracking/step_clock.hpp"
#include "tracking/tables.hpp"
#include "tracking/tracker.hpp"

namespace thalweg {
namespace {

/// Gives a line to each station that has only a distance.
const TrackerSettings& draw_stations(TrackerSettings& settings, const River& river) {
  const CentreLine& line = river.centre_line();
  for (Region& station : settings.stations) {
    if (!station.distance) continue;
    if (*station.distance > line.length()) {
      throw InputError(
          "{}: the station '{}' is at {} m, and the reach is {:.6g} m long. Move it upstream.",
          station.origin, station.name, *station.distance, line.length());
    }
    station.outline = line.section(*station.distance, river.mesh());
  }
  return settings;
}

}  // namespace

TrackerInput::TrackerInput(const Communicator& communicator, const RiverSettings& river_settings,
                           TrackerSettings tracker_settings)
    : settings(std::move(tracker_settings)),
      river(communicator.make(
          [&] { return River(river_settings, settings.time.start, settings.time.end); })),
      survey(communicator, river, draw_stations(settings, river)),
      plan(communicator.make([&] { return ReleasePlan(river, settings, survey.wet_cells); })),
      watch_table(communicator.make([&] { return make_watch_table(river.mesh(), settings); })) {}

double TrackerInput::bytes_per_particle() const {
  std::size_t bytes = sorting_bytes;
  ParticleData(0, settings).for_each_array([&](const std::string&, const auto* values) {
    bytes += sizeof *values;
  });
  return static_cast<double>(bytes);
}

double TrackerInput::fixed_bytes() const {
  const Mesh& mesh = river.mesh();
  const std::size_t snapshots = river.windows().front().blends() ? 2 : 1;
  const std::size_t quads =
      shape_row::size +
      snapshots * (field_row::size + std::size_t{level_row::size} * river.levels());
  const std::size_t for_cell = 2 * sizeof(Quad) * quads + sizeof(SampledCell);  // made, then copied
  const std::size_t for_node = snapshots * (sizeof(SampledNode) + river.levels() * sizeof(Level));
  // The series take most while they are turned into tables.
  const auto rows = static_cast<double>(
      series_rows(settings, StepClock(settings.time).ticks_at(settings.time.end)));
  const std::size_t for_row = settings.stations.size() * (300 + 100 * station_groups(settings)) +
                              settings.zones.size() * 150;
  const double buffers = settings.output.maps ? 28e6 : 12e6;
  return buffers + rows * static_cast<double>(for_row) +
         static_cast<double>(mesh.cells.size() * for_cell + mesh.nodes.size() * for_node);
}

}  // namespace thalweg
