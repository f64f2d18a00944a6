#include <fmt/format.h>

#include <cmath>

#include "app/budget.hpp"
#include "app/commands.hpp"
#include "app/output_folder.hpp"
#include "app/restart.hpp"
#include "app/run_loop.hpp"
#include "app/signals.hpp"
#include "app/study.hpp"
#include "app/summary.hpp"
#include "core/runtime.hpp"

namespace thalweg {
namespace {

/// Only here, with nothing left to refuse, are earlier results touched.
ParticleFile open_output(const Communicator& world, const RunOptions& options, const Study& study,
                         std::int64_t frames_done) {
  const Case& settings = study.settings;
  const FileLayout layout = study.layout();
  const std::map<std::string, std::string> texts{{"case", settings.resolved},
                                                 {"identity", to_text(study.identity())}};
  world.on_root([&] { remove_results(options.folder, options.restart); });
  if (!options.restart) {
    const ResultGrid grid = world.make([&] { return study.grid(world.is_root()); });
    return {world, options.folder, layout, settings.frames.count(), grid, texts};
  }
  std::vector<double> times(settings.frames.count(), std::nan(""));
  for (std::int64_t frame = 0; frame < std::min(frames_done, settings.frames.count()); ++frame)
    times[frame] = settings.frames[frame];
  return {world, options.folder, layout, times, texts};
}

void finish(const Communicator& world, const RunOptions& options, Engine& engine,
            ParticleFile& file, RunState& state, const std::string& status) {
  Stopwatch watch;
  std::vector<Table> tables = engine.write_answers(file);
  file.close();
  world.on_root([&] {
    for (const Table& table : tables) write_csv(options.folder, table);
  });
  std::erase_if(tables, [](const Table& table) { return !table.is_headline; });
  state.headlines = std::move(tables);
  state.census = engine.census();
  state.seconds.output += watch.lap();
  if (status != "stopped" && options.postprocess) {
    write_summary(world, options.folder, state);
    post_command(world, options.folder);
    state.seconds.postprocess = watch.lap();
  }
  state.status = status;
  write_summary(world, options.folder, state);
}

}  // namespace

void run_command(const Communicator& world, const RunOptions& options) {
  const Stopwatch wall;
  heed_signals();
  const Runtime runtime;
  std::optional<EarlierRun> earlier;
  if (options.restart) world.together([&] { earlier.emplace(options.folder); });
  const std::unique_ptr<Study> owned =
      read_study(world, options, earlier ? earlier->ranks().value_or(world.size()) : world.size());
  const Study& study = *owned;
  world.on_root([&] {
    if (earlier) earlier->require_continued_by(study);
    if (!earlier && !options.overwrite) require_no_results(options.folder);
    study.describe();
  });
  require_room(world, study, options);
  world.on_root([&] { require_writable(options.folder); });

  const std::unique_ptr<Engine> engine = study.make_engine(world);
  RunState state;
  state.time = study.settings.frames.start;
  if (earlier && earlier->checkpoint() != nullptr) {
    engine->restore(*earlier->checkpoint());
    state.time = earlier->time();
    state.frames = earlier->frames();
  } else {
    engine->start();
  }
  if (earlier && world.is_root()) fmt::print("restart    from t = {} s\n", state.time);
  earlier.reset();
  ParticleFile file = open_output(world, options, study, state.frames);
  state.census = engine->census();
  state.earlier_particle_steps = state.census.particle_steps;
  write_summary(world, options.folder, state);
  state.seconds.setup = wall.seconds();

  const auto save = [&] {
    save_run(world, options.folder, study.identity(), *engine, state.time, state.frames);
  };
  try {
    const bool reached_end = RunLoop(world, study.settings, *engine, file, state, save, wall).run();
    finish(world, options, *engine, file, state, reached_end ? "done" : "stopped");
  } catch (const Breakdown&) {
    finish(world, options, *engine, file, state, "failed");
    throw;
  }
  if (world.is_root()) print_summary(state);
}

}  // namespace thalweg
