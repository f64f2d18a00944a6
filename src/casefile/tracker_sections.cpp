#include <fmt/format.h>

#include "casefile/sections.hpp"

namespace thalweg {
namespace {

Timing read_timing(const Entry& entry) {
  const Section section = entry.section({"start", "end", "step"});
  const Entry end = section.require("end", "600");
  const Entry step = section.require("step", "0.25");
  const Timing time{section.get("start", "0").number(), end.number(), step.positive()};
  if (time.end <= time.start) end.expected(fmt::format("later than time.start, {}", time.start));
  if (const double steps = (time.end - time.start) / time.step; steps > 2e9) {
    step.refuse(fmt::format("makes {:.3g} steps, and the most is 2e9. Lengthen it.", steps));
  }
  return time;
}

Mixing read_mixing(const Section& root) {
  const Section section =
      root.section("mixing", {"scheme", "eddy_viscosity", "beta", "vertical_profile"});
  Mixing mixing;
  section.get("scheme", "well-mixed").choice<int>({"well-mixed"});
  mixing.eddy_viscosity = section.get("eddy_viscosity", "0.25").non_negative();
  const Entry beta = section.get("beta", "0.067");
  const std::vector<Entry> betas = beta.is_list() ? beta.items() : std::vector{beta, beta, beta};
  if (betas.size() != 3) beta.expected("one number, or three: [along, across, vertical]");
  mixing.along = betas[0].non_negative();
  mixing.across = betas[1].non_negative();
  mixing.vertical = betas[2].non_negative();
  mixing.profile = section.get("vertical_profile", "constant")
                       .choice<VerticalProfile>({"constant", "parabolic"});
  return mixing;
}

Release read_release(const Entry& entry, const Timing& timing, std::size_t index) {
  const Section section = entry.section({"name", "count", "at", "fill", "depth_fraction", "time"});
  Release release;
  release.origin = entry.origin();
  release.name = section.get("name", fmt::format("release{}", index)).text();
  release.count = section.require("count", "10000").count();
  const auto at = section.find("at");
  const auto fill = section.find("fill");
  if (at.has_value() == fill.has_value())
    entry.refuse("needs one place: 'at: [x, y]' or 'fill: wet'.");
  if (at) {
    release.points = {at->point()};
    release.depth_fraction = section.get("depth_fraction", "0.5").fraction();
  } else if (fill) {
    fill->choice<int>({"wet"});
    release.shape = ReleaseShape::wet;
    if (const auto fraction = section.find("depth_fraction"))
      release.depth_fraction = fraction->fraction();
  }
  const Entry time = section.get("time", fmt::format("{}", timing.start));
  release.time = time.number();
  if (release.time < timing.start || release.time > timing.end) {
    time.expected(fmt::format("within the run, from {} to {} s", timing.start, timing.end));
  }
  return release;
}

}  // namespace

TrackerSettings read_tracker(const Section& root) {
  TrackerSettings settings;
  settings.time = read_timing(root.require("time", "{end: 600, step: 0.25}"));
  settings.seed = root.get("seed", "1").whole_number();
  settings.mixing = read_mixing(root);
  const Entry releases = root.require("releases", "[{count: 10000, at: [x, y]}]");
  for (const Entry& entry : releases.items()) {
    settings.releases.push_back(read_release(entry, settings.time, settings.releases.size()));
    if (settings.particles() > std::int64_t{1} << 53) releases.refuse("hold too many particles.");
  }
  if (settings.releases.empty()) releases.expected("a list of one release or more");
  return settings;
}

}  // namespace thalweg
