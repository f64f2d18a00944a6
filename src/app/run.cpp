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

ParticleFile open_file(const Communicator& world, const RunOptions& options, const Study& part,
                       const char* name, const Identity& identity, std::int64_t frames_done) {
  const Case& settings = part.settings;
  const FileLayout layout = part.layout();
  const std::map<std::string, std::string> texts{{"case", settings.resolved},
                                                 {"identity", to_text(identity)}};
  if (!options.restart) {
    return {
        world, options.folder / name, layout, settings.frames.count(), [&] { return part.grid(); },
        texts};
  }
  std::vector<double> times(settings.frames.count(), std::nan(""));
  for (std::int64_t frame = 0; frame < std::min(frames_done, settings.frames.count()); ++frame)
    times[frame] = settings.frames[frame];
  return {world, options.folder / name, layout, times, texts};
}

/// Only here, with nothing left to refuse, are earlier results touched. particles.h5 comes first in
/// the list, and is made last, since it marks a folder as that of a run.
std::vector<ParticleFile> open_output(const Communicator& world, const RunOptions& options,
                                      const Study& study, std::int64_t frames_done) {
  world.on_root([&] { remove_results(options.folder, options.restart); });
  std::vector<ParticleFile> files;
  if (const Study* second = study.second_part())
    files.push_back(
        open_file(world, options, *second, fluid_file_name, study.identity(), frames_done));
  files.insert(files.begin(),
               open_file(world, options, study, particle_file_name, study.identity(), frames_done));
  return files;
}

void finish(const Communicator& world, const RunOptions& options, Engine& engine,
            std::span<ParticleFile> files, RunState& state, const std::string& status) {
  Stopwatch watch;
  std::vector<Table> tables = engine.write_answers(files.front());
  for (ParticleFile& file : files) file.close();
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
  const Runtime runtime(world.node().rank());
  std::optional<EarlierRun> earlier;
  if (options.restart) world.together([&] { earlier.emplace(options.folder); });
  const std::unique_ptr<Study> owned =
      read_study(world, options, earlier ? earlier->ranks().value_or(world.size()) : world.size());
  const Study& study = *owned;
  h5::configure(study.settings.io);
  world.on_root([&] {
    if (earlier) earlier->require_continued_by(study);
    if (!earlier && !options.overwrite) require_no_results(options.folder);
    study.describe();
  });
  require_room(world, study, options);
  world.on_root([&] { require_writable(options.folder); });

  const std::unique_ptr<Engine> engine = study.make_engine(world, options.folder);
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
  std::vector<ParticleFile> files = open_output(world, options, study, state.frames);
  owned->end_setup();
  trim_memory();
  state.census = engine->census();
  state.earlier_steps = state.census.steps;
  state.earlier_particle_steps = state.census.particle_steps;
  write_summary(world, options.folder, state);
  state.seconds.setup = wall.seconds();

  const auto save = [&] {
    save_run(world, options.folder, study.identity(), *engine, state.time, state.frames);
  };
  try {
    const bool reached_end =
        RunLoop(world, study.settings, *engine, files, state, save, wall).run();
    finish(world, options, *engine, files, state, reached_end ? "done" : "stopped");
  } catch (const Breakdown&) {
    finish(world, options, *engine, files, state, "failed");
    throw;
  }
  if (world.is_root()) print_summary(state);
}

}  // namespace thalweg
