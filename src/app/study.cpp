#include "app/study.hpp"

#include <fmt/format.h>

#include <cmath>

#include "core/text.hpp"
#include "flow/reach.hpp"
#include "tracking/step_clock.hpp"

namespace thalweg {

Study::Study(const Communicator& world, const RunOptions& options, int ranks)
    : settings(world.make([&] { return read_case(options.case_file, options.overrides, ranks); })),
      input(world, settings.river, settings.tracker) {}

void Study::describe() const {
  const auto note = [](const std::string& text) { fmt::print("           {}\n", text); };
  const River& river = input.river;
  const std::vector<FlowSource>& sources = settings.river.sources;
  const TrackerSettings& tracker = settings.tracker;
  fmt::print("river      {}: {}, {} of {} cells wet, tracked in {}\n",
             sources.front().file.string(), river.description(),
             format_count(count_sources(river.mesh(), input.survey.wet_cells)),
             format_count(river.mesh().source_cells()), river.levels() > 0 ? "3D" : "2D");
  if (!river.is_steady()) {
    note(fmt::format("unsteady: {} snapshots from {} to {} s", sources.size(), sources.front().time,
                     sources.back().time));
  }
  for (const std::string& text : river.notes()) note(text);
  for (const Region& station : input.settings.stations) {
    if (!station.distance) continue;
    note(fmt::format("station '{}' runs from [{:.3f}, {:.3f}] to [{:.3f}, {:.3f}]", station.name,
                     station.outline[0].x, station.outline[0].y, station.outline[1].x,
                     station.outline[1].y));
  }
  fmt::print("particles  {}\n", format_count(tracker.particles()));
  for (const std::string& text : settings.notes) note(text);
  if (!tracker.has_mass() && (tracker.output.maps || !tracker.stations.empty())) {
    note("no release has a mass, so concentrations are for 1 kg in all");
  }
  const Timing& time = tracker.time;
  fmt::print("steps      {} of {} s, from {} to {} s\n",
             format_count(std::llround(std::ceil(StepClock(time).ticks_at(time.end)))), time.step,
             time.start, time.end);
}

Identity Study::identity() const {
  Identity identity = settings.identity;
  identity["~the mesh"] = std::to_string(fingerprint_of(input.river.mesh()));
  for (std::size_t index = 0; index < input.survey.fingerprints.size(); ++index) {
    if (const std::int64_t print = input.survey.fingerprints[index]; print != 0) {
      identity[fmt::format("{}{}", snapshot_key, index)] = std::to_string(print);
    }
  }
  return identity;
}

}  // namespace thalweg
