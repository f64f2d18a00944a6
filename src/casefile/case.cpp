#include "casefile/case.hpp"

#include <cmath>

#include "casefile/peer_settings.hpp"
#include "casefile/sections.hpp"
#include "casefile/toml.hpp"
#include "casefile/yaml.hpp"
#include "core/error.hpp"
#include "core/fingerprint.hpp"
#include "core/text.hpp"
#include "core/version.hpp"

namespace thalweg {
namespace {

Node read_tree(const std::filesystem::path& file, std::vector<std::string> overrides, int ranks,
               std::vector<std::string>& notes) {
  if (lower_case(file.extension().string()) == ".py") {
    throw InputError(
        "{}: Thalweg does not run Python options files. Carry it over to fluvial-particle's TOML, "
        "for "
        "which 'fluvial_particle --init' writes a template: SimTime, dt and PrintAtTick become "
        "time, dt "
        "and print_interval under [simulation]; ParticleType, NumPart, StartLoc and startfrac "
        "become "
        "type, count, start_location and start_depth_fraction under [particles]; Track3D, "
        "file_name_2d "
        "and file_name_3d become track_3d, file_2d and file_3d under [grid]. "
        "docs/fluvial-particle.md "
        "lists every key.",
        file.string());
  }
  Node tree;
  if (is_peer_settings(file)) {
    Node settings = read_toml(file);
    for (const std::string& assignment : overrides) {
      if (is_toml_override(assignment)) apply_override(settings, assignment);
    }
    std::erase_if(overrides, is_toml_override);
    tree = case_from_settings(settings, file, ranks, notes);
  } else {
    tree = read_yaml(file);
  }
  for (const std::string& assignment : overrides) apply_override(tree, assignment);
  return tree;
}

FrameTimes read_frames(const Section& output, const Timing& time) {
  const std::optional<Entry> every = output.find("every");
  if (!every) return {time.start, time.end, std::nullopt};
  const double frames = std::abs(time.end - time.start) / every->positive();
  if (frames > 1e7 || time.step / every->number() > 1e5)
    every->refuse(fmt::format("makes {:.3g} frames. Write them less often.", frames));
  return {time.start, time.end, every->number()};
}

CheckpointSettings read_checkpoint(const Section& root) {
  const Section section =
      root.section("checkpoint", {"every", "wall_every", "wall_limit", "at_end"});
  CheckpointSettings checkpoint;
  if (const auto every = section.find("every")) checkpoint.every = every->positive();
  checkpoint.wall_every = section.get("wall_every", "900").duration();
  if (const auto limit = section.find("wall_limit")) checkpoint.wall_limit = limit->duration();
  checkpoint.at_end = section.get("at_end", "true").flag();
  return checkpoint;
}

/// Stands for the content of a schedule.
std::string fingerprint_of(const Release& release) {
  Fingerprint print;
  for (const Batch& batch : release.batches) {
    for (const double value :
         {static_cast<double>(batch.count), batch.mass, batch.time, batch.until,
          static_cast<double>(batch.height.datum), batch.height.value.value_or(-1)}) {
      print.add(value);
    }
    if (batch.at) print.add(*batch.at);
  }
  return std::to_string(print.value());
}

}  // namespace

std::int64_t FrameTimes::count() const {
  return every ? 1 + static_cast<std::int64_t>(
                         std::max(1.0, std::ceil(std::abs(end - start) / *every - 1e-7)))
               : 2;
}

double FrameTimes::operator[](std::int64_t frame) const {
  return frame + 1 == count()
             ? end
             : start + direction() * static_cast<double>(frame) * every.value_or(0);
}

bool FrameTimes::is_regular(std::int64_t frame) const {
  return frame + 1 < count() ||
         (every && end == start + direction() * static_cast<double>(frame) * *every);
}

bool is_peer_settings(const std::filesystem::path& file) {
  const std::string ending = lower_case(file.extension().string());
  return ending == ".toml" || ending == ".py";
}

Case read_case(const std::filesystem::path& file, const std::vector<std::string>& overrides,
               int ranks) {
  Case result;
  result.file = file.string();
  Node tree = read_tree(file, overrides, ranks, result.notes);
  const Section root =
      Entry(tree, "").section({"format_version", "time", "seed", "output", "checkpoint", "river",
                               "mixing", "releases", "stations", "zones"});
  const Entry version = root.get("format_version", std::to_string(format_version));
  if (version.count() > format_version) {
    version.refuse(
        fmt::format("is newer than this release's, {}. Upgrade Thalweg.", format_version));
  }
  const Section output =
      root.section("output", {"every", "particles", "stride", "fields", "compress", "fates", "maps",
                              "vtp", "stations_every"});
  result.tracker = read_tracker(root, output);
  result.frames = read_frames(output, result.tracker.time);
  result.checkpoint = read_checkpoint(root);
  result.river = read_river(root.require("river", "{file: reach.vtk}"));

  const TrackerSettings& tracker = result.tracker;
  const bool mixes_vertically = tracker.mixing.vertical > 0 && tracker.has_grains();
  const bool feels_shear = tracker.any_release([](const Release& release) {
    return release.grain && release.grain->critical_shear > 0 &&
           release.grain->critical_shear < any_shear;
  });
  result.river.needs_friction = tracker.mixing.along > 0 || tracker.mixing.across > 0 ||
                                mixes_vertically || feels_shear || result.river.layers > 0;
  result.river.needs_friction_in_3d = tracker.mixing.vertical > 0;
  result.river.fluvial_particle_rules = tracker.mixing.scheme == Scheme::fluvial_particle;

  result.resolved = to_yaml(tree);
  result.identity = identity_of(tree);
  result.identity["the direction of time"] = tracker.time.direction() > 0 ? "forward" : "backward";
  result.identity["the flow"] = result.river.sources.size() == 1 ? "steady" : "unsteady";
  if (is_peer_settings(file)) result.identity[ranks_key] = std::to_string(ranks);
  for (std::size_t index = 0; index < tracker.releases.size(); ++index) {
    result.identity[fmt::format("~the schedule of releases.{}", index)] =
        fingerprint_of(tracker.releases[index]);
  }
  return result;
}

}  // namespace thalweg
