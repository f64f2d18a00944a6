#include "app/restart.hpp"

#include "core/error.hpp"
#include "storage/result.hpp"

namespace thalweg {
namespace {

std::string value_in(const Identity& identity, const std::string& key) {
  const auto found = identity.find(key);
  return found == identity.end() ? "the default" : found->second;
}

/// The case's own keys come before the fingerprints, which change along with many of them.
std::vector<std::string> differences(const Identity& before, const Identity& now,
                                     const RiverSettings& river) {
  Identity keys = before;
  keys.insert(now.begin(), now.end());
  std::vector<std::string> found;
  for (const auto& [key, value] : keys) {
    if (value_in(before, key) == value_in(now, key)) continue;
    if (!key.starts_with('~')) {
      found.push_back(
          fmt::format("{} was {} and is now {}", key, value_in(before, key), value_in(now, key)));
    } else if (found.empty() && !key.starts_with(snapshot_key)) {
      found.push_back(fmt::format("{} has changed", key.substr(1)));
    } else if (found.empty() && before.contains(key) &&
               now.contains(key)) {  // a longer run reads more
      const FlowSource& source = river.sources.at(std::stoul(key.substr(snapshot_key.size())));
      found.push_back(fmt::format("the flow in {}{}{} has changed", source.file.string(),
                                  source.file_3d.empty() ? "" : " or ", source.file_3d.string()));
    }
  }
  return found;
}

}  // namespace

EarlierRun::EarlierRun(const std::filesystem::path& folder) : folder_(folder) {
  if (!std::filesystem::exists(folder / particle_file_name)) {
    throw InputError("{}: there is no run here to restart. Check -o, or leave out --restart.",
                     folder.string());
  }
  const Result result(folder / particle_file_name);
  const std::filesystem::path path = folder / checkpoint_file_name;
  try {
    identity_ = identity_from_text(result.file.text("identity"));
    if (!std::filesystem::exists(path)) return;
    const h5::File& file = checkpoint_.emplace(h5::File::open(path));
    require_known_format(file, path, checkpoint_format_version);
    for (const auto& [key, value] : identity_from_text(file.text("identity"))) {
      if (!key.starts_with(snapshot_key) && value_in(identity_, key) != value) {
        throw Failure("{}: it belongs to another run than the particles.h5 beside it.",
                      path.string());
      }
    }
    time_ = file.dataset("run/time").read_all<double>().at(0);
    frames_ = file.dataset("run/frames").read_all<std::int64_t>().at(0);
    if (frames_ > std::ssize(result.times)) {
      throw Failure("{}: it follows {} frames, and particles.h5 has only {}.", path.string(),
                    frames_, result.times.size());
    }
  } catch (const Failure& failure) {
    throw InputError("{} Remove the checkpoint to restart from the beginning.", failure.what());
  }
}

std::optional<int> EarlierRun::ranks() const {
  const auto found = identity_.find(ranks_key);
  return found == identity_.end() ? std::nullopt : std::optional(std::stoi(found->second));
}

void EarlierRun::require_continued_by(const Study& study) const {
  const Case& settings = study.settings;
  std::vector<std::string> changes = differences(identity_, study.identity(), settings.river);
  if (!changes.empty()) {
    changes.resize(std::min<std::size_t>(changes.size(), 5));
    throw InputError(
        "{}: cannot restart the run in {}, because {}. Undo that, or start anew with --overwrite.",
        settings.file, folder_.string(), fmt::join(changes, "; "));
  }
  const double slack =
      1e-9 * (settings.sph ? settings.sph->gauges_every : settings.tracker.time.step);
  if (checkpoint_ && settings.frames.direction() * (time_ - settings.frames.end) > slack) {
    throw InputError(
        "{}: time.end is {} s, and the run in {} is already at {} s. Move time.end to that or "
        "beyond.",
        settings.file, settings.frames.end, folder_.string(), time_);
  }
}

void save_run(const Communicator& world, const std::filesystem::path& folder,
              const Identity& identity, Engine& engine, double time, std::int64_t frames) {
  write_checkpoint(world, folder, to_text(identity), [&](CheckpointWriter& checkpoint) {
    checkpoint.add("run/time", std::vector{time});
    checkpoint.add("run/frames", std::vector{frames});
    engine.save(checkpoint);
  });
}

}  // namespace thalweg
