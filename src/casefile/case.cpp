#include "casefile/case.hpp"

#include <cmath>

#include "casefile/sections.hpp"
#include "casefile/yaml.hpp"
#include "core/error.hpp"
#include "core/version.hpp"

namespace thalweg {
namespace {

FrameTimes read_frames(const Section& output, const Timing& time) {
  const double duration = time.end - time.start;
  FrameTimes frames{time.start, time.end, duration};
  if (const auto every = output.find("every")) {
    frames.every = every->positive();
    if (duration / frames.every > 1e7 || time.step / frames.every > 1e5) {
      every->refuse(
          fmt::format("makes {:.3g} frames. Write them less often.", duration / frames.every));
    }
  }
  return frames;
}

}  // namespace

std::int64_t FrameTimes::count() const {
  return 1 + static_cast<std::int64_t>(std::max(1.0, std::ceil((end - start) / every - 1e-7)));
}

double FrameTimes::operator[](std::int64_t frame) const {
  return frame + 1 == count() ? end : start + static_cast<double>(frame) * every;
}

Case read_case(const std::filesystem::path& file, const std::vector<std::string>& overrides) {
  Node tree = read_yaml(file);
  for (const std::string& assignment : overrides) apply_override(tree, assignment);
  const Section root = Entry(tree, "").section(
      {"format_version", "time", "seed", "output", "river", "mixing", "releases"});
  const Entry version = root.get("format_version", std::to_string(format_version));
  if (version.count() > format_version) {
    version.refuse(
        fmt::format("is newer than this release's, {}. Upgrade Thalweg.", format_version));
  }

  Case result;
  result.file = file.string();
  result.tracker = read_tracker(root);
  result.frames = read_frames(root.section("output", {"every"}), result.tracker.time);
  result.river = read_river(root.require("river", "{file: reach.vtk}"));
  const Mixing& mixing = result.tracker.mixing;
  result.river.needs_friction = mixing.along > 0 || mixing.across > 0 ||
                                (mixing.vertical > 0 && !result.river.file_3d.empty());
  result.resolved = to_yaml(tree);
  return result;
}

}  // namespace thalweg
