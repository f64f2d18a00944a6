#include <fmt/format.h>

#include "app/budget.hpp"
#include "app/commands.hpp"
#include "app/output_folder.hpp"
#include "app/progress.hpp"
#include "app/study.hpp"
#include "app/summary.hpp"
#include "core/runtime.hpp"
#include "core/text.hpp"
#include "tracking/frame_layout.hpp"
#include "tracking/tracker.hpp"

namespace thalweg {
namespace {

void run_frames(const Communicator& world, Engine& engine, const FrameTimes& frames,
                ParticleFile& file, RunState& state) {
  Progress progress(frames.start, frames.end, world.is_root());
  Stopwatch watch;
  for (; state.frames < frames.count(); ++state.frames) {
    const double goal = frames[state.frames];
    while (state.time != goal) {
      state.time = engine.advance(goal);
      progress.show(state.time, static_cast<double>(engine.particle_steps()));
    }
    state.seconds.stepping += watch.lap();
    engine.write_frame(file, state.frames);
    file.finish_frame(state.frames, goal);
    state.seconds.output += watch.lap();
  }
}

void report(const RunState& state) {
  std::vector<std::string> fates;
  for (const auto& [fate, count] : state.census.fates) {
    if (count > 0) fates.push_back(fmt::format("{} {}", format_count(count), fate));
  }
  fmt::print("{:<10} {}; {} in all, stepping at {:.1f} M particle-steps/s\n", state.status,
             fmt::join(fates, ", "), format_duration(state.seconds.total()),
             static_cast<double>(state.census.particle_steps) / state.seconds.stepping / 1e6);
}

}  // namespace

void run_command(const Communicator& world, const RunOptions& options) {
  Stopwatch watch;
  const Runtime runtime;
  const std::unique_ptr<Study> study = load_study(world, options);
  const Case& settings = study->settings;
  world.on_root([&] {
    if (!options.overwrite) require_no_results(options.folder);
    study->describe();
  });
  require_room(world, *study, options);
  world.on_root([&] { require_writable(options.folder); });
  const std::unique_ptr<Engine> engine =
      make_tracker(world, study->river, settings.tracker, study->releases);

  // Only now, with nothing left to refuse, are earlier results touched.
  world.on_root([&] { remove_results(options.folder); });
  ParticleFile file(world, options.folder, tracker_layout(settings.tracker.particles()),
                    settings.frames.count(), result_grid(study->river, world.is_root()),
                    settings.resolved);
  RunState state;
  state.time = settings.frames.start;
  state.census = engine->census();
  write_summary(world, options.folder, state);
  state.seconds.setup = watch.lap();

  run_frames(world, *engine, settings.frames, file, state);
  watch.lap();
  file.close();
  state.seconds.output += watch.lap();
  state.census = engine->census();
  if (options.postprocess) {
    write_summary(world, options.folder, state);
    post_command(world, options.folder);
    state.seconds.postprocess = watch.lap();
  }
  state.status = "done";
  write_summary(world, options.folder, state);
  if (world.is_root()) report(state);
}

}  // namespace thalweg
