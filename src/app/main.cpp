#include <CLI/CLI.hpp>
#include <csignal>
#include <cstdio>

#include "app/commands.hpp"
#include "core/error.hpp"
#include "core/runtime.hpp"
#include "core/version.hpp"
#include "parallel/session.hpp"

namespace thalweg {
namespace {

struct Arguments {
  RunOptions run;
  std::string seed;
  std::filesystem::path path;
};

void add_case_options(CLI::App& command, Arguments& arguments) {
  command.add_option("CASE", arguments.run.case_file, "The case file")->required()->type_name("");
  command.add_option("-o,--output", arguments.run.folder, "The output folder (default: out)")
      ->type_name("DIR");
  command.add_option("--seed", arguments.seed, "Replaces the case's random seed")->type_name("N");
  command.add_option("--set", arguments.run.overrides, "Replaces one value of the case")
      ->type_name("KEY=VALUE")
      ->allow_extra_args(false);
  command.add_flag("--no-postprocess{false}", arguments.run.postprocess,
                   "Leaves cells.h5 and the .xmf files to 'thalweg post'");
}

void define_commands(CLI::App& app, Arguments& arguments) {
  app.require_subcommand(1);
  app.set_version_flag("--version",
                       fmt::format("thalweg {} ({})", program_version(), Runtime::describe()));
  CLI::App& run = *app.add_subcommand("run", "Runs a case");
  add_case_options(run, arguments);
  run.add_flag("--overwrite", arguments.run.overwrite, "Replaces the results in the output folder");
  run.footer("Example: mpirun -n 2 thalweg run case.yaml -o out --set releases.0.count=1000000");
  add_case_options(
      *app.add_subcommand("check", "Reads a case and says what it would take, without running it")
           ->footer("Example: thalweg check case.yaml"),
      arguments);
  const auto add_with_path = [&](const char* name, const char* purpose, const char* path,
                                 const char* meaning, const char* example) {
    return app.add_subcommand(name, purpose)
        ->footer(fmt::format("Example: thalweg {} {}", name, example))
        ->add_option(path, arguments.path, meaning)
        ->type_name("");
  };
  add_with_path("post", "Makes cells.h5 and the .xmf files from particles.h5", "DIR",
                "An output folder", "out")
      ->required();
  add_with_path("info", "Describes a flow file or a result", "FILE",
                "A flow file, an output folder or its particles.h5", "reach.vtk")
      ->required();
  add_with_path("init", "Prints a commented case", "FLOW_FILE",
                "The flow file that the case is to run on", "reach.vtk > case.yaml");
}

int dispatch(int argc, char** argv) {
  const Communicator world = Communicator::world();
  CLI::App app("Thalweg tracks particles through rivers.", "thalweg");
  Arguments arguments;
  define_commands(app, arguments);
  try {
    app.parse(argc, argv);
  } catch (const CLI::ParseError& error) {
    if (error.get_exit_code() != 0) throw InputError("{}. See 'thalweg --help'.", error.what());
    return world.is_root() ? app.exit(error) : 0;
  }
  if (!arguments.seed.empty()) arguments.run.overrides.push_back("seed=" + arguments.seed);
  if (app.got_subcommand("run")) run_command(world, arguments.run);
  if (app.got_subcommand("check")) check_command(world, arguments.run);
  if (app.got_subcommand("post")) post_command(world, arguments.path);
  if (app.got_subcommand("info")) info_command(world, arguments.path);
  if (app.got_subcommand("init")) init_command(world, arguments.path);
  return 0;
}

}  // namespace
}  // namespace thalweg

int main(int argc, char** argv) {
  // A limit on file size is then a write error that can be explained, and not a silent death.
  std::signal(SIGXFSZ, SIG_IGN);
  std::setvbuf(stdout, nullptr, _IOLBF, BUFSIZ);
  return thalweg::run_under_mpi(argc, argv, [&] { return thalweg::dispatch(argc, argv); });
}
