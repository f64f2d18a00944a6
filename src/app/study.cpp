#include "app/study.hpp"

#include <fmt/format.h>

#include <cmath>

#include "core/text.hpp"
#include "flow/reach.hpp"
#include "tracking/step_clock.hpp"

namespace thalweg {

Study::Study(const RunOptions& options)
    : settings(read_case(options.case_file, options.overrides)),
      river(load_river(settings.river)),
      releases(river, settings.tracker) {}

void Study::describe() const {
  const Timing& time = settings.tracker.time;
  fmt::print("river      {}: {} x {} nodes, {} of {} cells wet, tracked in {}\n",
             settings.river.file.string(), river.mesh.along, river.mesh.across,
             format_count(std::ssize(wet_cells(river.mesh, river.flow))),
             format_count(std::ssize(river.mesh.cells)), river.flow.levels > 0 ? "3D" : "2D");
  for (const std::string& note : river.flow.notes) fmt::print("           {}\n", note);
  fmt::print("particles  {}\n", format_count(settings.tracker.particles()));
  fmt::print("steps      {} of {} s, from {} to {} s\n",
             format_count(std::llround(std::ceil(StepClock(time).ticks_at(time.end)))), time.step,
             time.start, time.end);
}

std::unique_ptr<Study> load_study(const Communicator& world, const RunOptions& options) {
  std::unique_ptr<Study> study;
  world.together([&] { study = std::make_unique<Study>(options); });
  return study;
}

}  // namespace thalweg
