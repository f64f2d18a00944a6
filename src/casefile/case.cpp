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

void read_river_case(const Section& root, Case& result) {
  const Section output =
      root.section("output", {"every", "particles", "stride", "fields", "compress", "fates", "maps",
                              "vtp", "stations_every"});
  result.tracker = read_tracker(root, output);
  result.frames = read_frames(output, result.tracker.time.start, result.tracker.time.end,
                              result.tracker.time.step);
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

  result.identity["the direction of time"] = tracker.time.direction() > 0 ? "forward" : "backward";
  result.identity["the flow"] = result.river.sources.size() == 1 ? "steady" : "unsteady";
  for (std::size_t index = 0; index < tracker.releases.size(); ++index) {
    result.identity[fmt::format("~the schedule of releases.{}", index)] =
        fingerprint_of(tracker.releases[index]);
  }
}

/// Refuses the other engine's sections with the reason, and not as unknown keys.
Section root_section(Node& tree, bool is_sph) {
  const std::vector<std::string> river{"river", "mixing", "releases", "stations", "zones"};
  const std::vector<std::string> sph{"sph", "bodies", "fill", "gauges"};
  std::vector<std::string> keys{"format_version", "time", "seed", "output", "checkpoint"};
  keys.insert(keys.end(), river.begin(), river.end());
  keys.insert(keys.end(), sph.begin(), sph.end());
  Section root = Entry(tree, "").section(keys);
  for (const std::string& key : is_sph ? river : sph) {
    if (const std::optional<Entry> entry = root.find(key)) {
      entry->refuse(is_sph ? "belongs to a river case, and this is an SPH case. Leave it out."
                           : "belongs to an SPH case, and this is a river case. Leave it out.");
    }
  }
  return root;
}

}  // namespace

bool is_peer_settings(const std::filesystem::path& file) {
  const std::string ending = lower_case(file.extension().string());
  return ending == ".toml" || ending == ".py";
}

Case read_case(const std::filesystem::path& file, const std::vector<std::string>& overrides,
               int ranks) {
  Case result;
  result.file = file.string();
  Node tree = read_tree(file, overrides, ranks, result.notes);
  const bool is_sph = tree.child("sph") != nullptr ||
                      (tree.child("river") == nullptr && tree.child("fill") != nullptr);
  const Section root = root_section(tree, is_sph);
  const Entry version = root.get("format_version", std::to_string(format_version));
  if (version.count() > format_version) {
    version.refuse(
        fmt::format("is newer than this release's, {}. Upgrade Thalweg.", format_version));
  }
  if (is_sph) {
    result.frames = result.sph.emplace(read_sph(root)).frames;
    if (!result.sph->gauges.empty())
      result.identity["output.gauges_every"] = fmt::format("{}", result.sph->gauges_every);
  } else {
    read_river_case(root, result);
  }
  result.checkpoint = read_checkpoint(root);
  result.resolved = to_yaml(tree);
  result.identity.merge(identity_of(tree));
  if (is_peer_settings(file)) result.identity[ranks_key] = std::to_string(ranks);
  return result;
}

}  // namespace thalweg
