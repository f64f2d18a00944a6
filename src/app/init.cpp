#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <nlohmann/json.hpp>

#include "app/commands.hpp"
#include "casefile/case.hpp"
#include "core/version.hpp"
#include "flow/first_look.hpp"
#include "flow/water_check.hpp"

namespace thalweg {
namespace {

constexpr const char* case_template =
    R"(# A Thalweg case. SI units, z up; paths are relative to this file.
# Run it with: mpirun -n 2 thalweg run case.yaml -o out
format_version: {version}
time:
  start: {start:.10g}
  end: {end:<20.10g} # seconds
  step: {step:<19g} # about half a cell at the top speed
seed: 1
output:
  every: {every:<18g} # seconds between frames
river:
  file: {file}
{notes}  # file_3d: reach_3d.vtk    # the 3D result on the same mesh, to track in 3D
  # layers: 10              # or a logarithmic profile on so many layers
  # fields: {{velocity: Velocity}}   # where the arrays have unusual names
{friction}
  ends: open                # or closed
  min_depth: {min_depth:<14g} # shallower ground is dry
mixing:
  scheme: well-mixed
  eddy_viscosity: {viscosity:<9g} # m2/s, added to both horizontal coefficients
  beta: [0.067, 0.067, 0.067]   # along, across, vertical: K = beta u* h
  vertical_profile: constant    # or parabolic
releases:
  - name: dye
    count: 10000
    at: [{x:.3f}, {y:.3f}]   # in the current, near the upstream end
    depth_fraction: 0.5     # 0 is the bed, 1 the surface
    time: {start:.10g}
  # - {{name: background, count: 50000, fill: wet}}   # uniform by water volume
# stations:                 # for breakthrough curves and arrival times
#   - {{name: bridge, line: [[200, -30], [200, 30]]}}
#   - {{name: gauge, distance: {distance:g}}}   # metres along the reach
)";

struct Suggestion {
  std::string file = "reach_2d.vtk";
  std::string notes;
  bool has_friction = true;
  double start = 0;
  double duration = 600;
  double step = 0.25;
  double viscosity = 0.25;
  double min_depth = RiverSettings().min_depth;
  Point source{0, 0};
  double distance = 200;
};

/// A JSON string is a YAML one too, whatever it holds.
std::string quoted_path(const std::filesystem::path& file) {
  return nlohmann::json(std::filesystem::absolute(file).string())
      .dump(-1, ' ', false, nlohmann::json::error_handler_t::ignore);
}

/// The lines under `river` that follow its file.
std::string river_lines(const FirstLook& look) {
  std::string lines;
  const auto comment = [&](std::string text) {
    std::ranges::replace_if(
        text, [](unsigned char letter) { return letter < ' '; }, ' ');
    lines += fmt::format("  # {}\n", text);
  };
  for (const std::string& note : look.notes) comment(note);
  comment("water: " + describe_balance(look.water));
  for (const std::string& warning : look.warnings)
    comment((look.unsteady_from ? "WARNING, if it is frozen: " : "WARNING: ") + warning);
  if (!look.steering.empty()) lines += fmt::format("  steering: {}\n", quoted_path(look.steering));
  const std::vector<FlowSource>& all = look.snapshots;
  if (all.size() == 1) return lines;
  const std::string snapshot = look.chosen + 1 == all.size() ? "last" : std::to_string(look.chosen);
  if (look.unsteady_from) {
    return lines + fmt::format(
                       "  # snapshot: {:<13} # would freeze the flow, which is far from steady. It "
                       "covers {} to {} s\n",
                       snapshot, all.front().time, all.back().time);
  }
  return lines + fmt::format(
                     "  snapshot: {:<15} # remove this, and set the times within {} to {} s, for "
                     "the unsteady flow\n",
                     snapshot, all.front().time, all.back().time);
}

Suggestion suggest(const std::filesystem::path& flow_file) {
  const FirstLook look = first_look(flow_file);
  const ReachSurvey& survey = look.survey;
  Suggestion suggestion;
  suggestion.file = quoted_path(flow_file);
  suggestion.notes = river_lines(look);
  suggestion.has_friction = look.has_friction;
  suggestion.min_depth = look.min_depth;
  suggestion.source = look.source;
  suggestion.distance = round_down(0.5 * look.centre_line.length());
  if (survey.mean_speed > 1e-6) {
    suggestion.step = round_down(0.5 * survey.cell_size / survey.greatest_speed);
    const double passage = look.centre_line.length() / survey.current_speed;
    suggestion.duration =
        round_down(std::clamp(0.5 * passage, 10 * suggestion.step, 2e4 * suggestion.step));
    // Fischer's transverse mixing in natural streams, 0.6 u* h, with u* about a tenth of the speed.
    suggestion.viscosity = round_down(0.06 * survey.mean_speed * survey.volume / survey.wet_area);
  }
  if (look.unsteady_from) {
    suggestion.start = std::ceil(look.snapshots[*look.unsteady_from].time * 1000) / 1000;
    suggestion.duration =
        std::min(suggestion.duration, round_down(look.snapshots.back().time - suggestion.start));
  }
  return suggestion;
}

}  // namespace

void init_command(const Communicator& world, const std::filesystem::path& flow_file) {
  world.on_root([&] {
    if (is_peer_settings(flow_file)) {
      fmt::print("# The case that {} stands for. Counts here are totals, and not per rank.\n{}",
                 flow_file.filename().string(), read_case(flow_file, {}, 1).resolved);
      return;
    }
    using fmt::arg;
    const Suggestion use = flow_file.empty() ? Suggestion() : suggest(flow_file);
    fmt::print(
        case_template, arg("version", format_version), arg("start", use.start),
        arg("end", use.start + use.duration), arg("step", use.step),
        arg("every", use.duration / 10), arg("file", use.file), arg("notes", use.notes),
        arg("friction",
            use.has_friction
                ? "  # friction: {manning_n: 0.03}    # where the file has no shear"
                : "  friction: {manning_n: 0.03}   # ASSUMED: the file has no shear or roughness"),
        arg("min_depth", use.min_depth), arg("viscosity", use.viscosity), arg("x", use.source.x),
        arg("y", use.source.y), arg("distance", use.distance));
  });
}

}  // namespace thalweg
