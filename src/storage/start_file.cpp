#include "storage/start_file.hpp"

#include <algorithm>
#include <cmath>
#include <fstream>

#include "core/error.hpp"
#include "core/system.hpp"
#include "core/text.hpp"
#include "storage/cgns_particles.hpp"
#include "storage/hdf5.hpp"
#include "storage/refusals.hpp"

namespace thalweg {
namespace {

namespace fs = std::filesystem;

constexpr const char* sfbc_frames = "simulationExport";

bool holds(const fs::path& file, const char* name) {
  try {
    return h5::File::is_hdf5(file) && h5::File::open(file).has(name);
  } catch (const Failure&) {
    return false;  // whoever reads it next says what is wrong with it
  }
}

/// Reads along the one dimension of `block` that has no length.
ParticleSet::Reader<double> reader_of(const fs::path& file, const std::string& name,
                                      const h5::Block& block) {
  return [=](Range wanted) {
    h5::Block part = block;
    const auto along = std::ranges::find(part.count, 0) - part.count.begin();
    part.start[along] = wanted.begin;
    part.count[along] = wanted.size();
    return h5::File::open(file).dataset(name).read<double>(part);
  };
}

h5::Dataset needed(const h5::File& file, const fs::path& path, const std::string& name) {
  if (!file.has(name)) {
    throw InputError(
        "{}: it has no {}. Give a particles.h5 that holds positions, a CGNS file with a particle "
        "zone, or an SFBC file of family II or III.",
        path.string(), name);
  }
  h5::Dataset dataset = file.dataset(name);
  double values = 1;
  for (const std::int64_t extent : dataset.shape()) values *= static_cast<double>(extent);
  // Frames that were planned and never written take no room.
  if (name.starts_with(sfbc_frames)) require_room_for(path, name, values, greatest_compression);
  return dataset;
}

ParticleSet open_result_frame(const fs::path& path, const ParticleChoice& choice) {
  const h5::File file = h5::File::open(path);
  const auto times = needed(file, path, "coordinates/time").read_all<double>();
  const auto whole = std::ranges::find_if(times, [](double at) { return std::isnan(at); });
  const std::int64_t frame = choice.frame_among(whole - times.begin(), path.string());
  const auto row = [&](const std::string& name) {
    needed(file, path, name);
    return reader_of(path, name, {{frame, 0}, {1, 0}});
  };
  ParticleSet set;
  set.time = times[frame];
  set.positions =
      joined_components({row("coordinates/x"), row("coordinates/y"), row("coordinates/z")});
  set.count = file.dataset("coordinates/x").shape().at(1);
  const auto velocity = [&](std::int64_t axis) {
    return reader_of(path, "properties/velvec", {{frame, 0, axis}, {1, 0, 1}});
  };
  if (file.has("properties/velvec"))
    set.velocities = joined_components({velocity(0), velocity(1), velocity(2)});
  if (file.has("properties/pressure")) set.pressures = row("properties/pressure");
  return set;
}

/// In the order of their numbers, which may outgrow their five digits.
std::vector<std::string> sfbc_keys(const h5::File& file) {
  std::vector<std::string> keys = file.names_in(sfbc_frames);
  std::ranges::stable_sort(keys, {}, &std::string::size);
  return keys;
}

ParticleSet open_sfbc_frame(const fs::path& path, const ParticleChoice& choice) {
  const h5::File file = h5::File::open(path);
  const std::vector<std::string> keys = sfbc_keys(file);
  const std::string group =
      fmt::format("{}/{}/", sfbc_frames, keys[choice.frame_among(std::ssize(keys), path.string())]);
  ParticleSet set;
  set.is_flat = true;
  const h5::Shape shape = needed(file, path, group + "fluidPosition").shape();
  set.count = shape.empty() ? 0 : shape.front();
  const auto require_shape = [&](const std::string& name, const h5::Shape& wanted) {
    if (needed(file, path, name).shape() != wanted)
      throw InputError("{}: {} must have the shape [{}].", path.string(), name,
                       fmt::join(wanted, ", "));
  };
  const auto vectors = [&](const std::string& name) {
    require_shape(name, {set.count, 2});
    return joined_components(
        {reader_of(path, name, {{0, 0}, {0, 1}}), reader_of(path, name, {{0, 1}, {0, 1}}), {}});
  };
  set.positions = vectors(group + "fluidPosition");
  set.velocities = vectors(group + "fluidVelocity");
  if (const std::string name = group + "fluidPressure"; file.has(name)) {
    require_shape(name, {set.count});
    set.pressures = reader_of(path, name, {{0}, {0}});
  }
  // Its time is that after the step, and these values are from before it.
  if (const h5::Group frame = file.group(group);
      frame.has_attribute("time") && frame.has_attribute("dt"))
    set.time = frame.number("time") - frame.number("dt");
  return set;
}

}  // namespace

bool is_cgns(const fs::path& file) {
  std::string head(32, '\0');
  std::ifstream(file, std::ios::binary).read(head.data(), std::ssize(head));
  return head.find("ADF Database Version") == 4 || holds(file, "CGNSLibraryVersion") ||
         holds(file, "iRIC");
}

bool is_sfbc(const fs::path& file) { return holds(file, sfbc_frames); }

ParticleSet open_particles(const fs::path& file, const ParticleChoice& choice) try {
  require_readable(file, "particle file");
  if (is_cgns(file)) {
#ifdef THALWEG_HAS_CGNS
    return cgns::open_zone(file, choice);
#else
    refuse_without(file, "libcgns");
#endif
  }
  if (!choice.zone.empty())
    throw InputError("{}: only a CGNS file has zones. Leave out 'zone'.", file.string());
  ParticleSet set = is_sfbc(file) ? open_sfbc_frame(file, choice) : open_result_frame(file, choice);
  if (set.count == 0) throw InputError("{}: this frame holds no particle.", file.string());
  set.positions({set.count - 1, set.count});
  return set;
} catch (const Failure& failure) {
  throw InputError("{} Give a particles.h5, CGNS or SFBC file that holds positions.",
                   failure.what());
} catch (const std::out_of_range&) {
  refuse_damaged(file, "coordinates/x is not a table");
}

std::vector<std::string> describe_foreign_particles(const fs::path& file) {
#ifdef THALWEG_HAS_CGNS
  if (is_cgns(file)) return cgns::describe_zones(file);
#endif
  if (!is_sfbc(file)) return {};
  const ParticleSet last = open_particles(file, {});
  const h5::File opened = h5::File::open(file);
  const std::vector<std::string> keys = sfbc_keys(opened);
  return {fmt::format("SFBC file  {}, {} boundaries", file.string(),
                      opened.has("boundaryInformation") ? "with" : "without"),
          fmt::format("frames     {}; the last has {} particles at {:.9g} s", keys.size(),
                      format_count(last.count), last.time),
          fmt::format("fields     {}",
                      fmt::join(opened.names_in(sfbc_frames + ("/" + keys.back())), ", "))};
}

}  // namespace thalweg
