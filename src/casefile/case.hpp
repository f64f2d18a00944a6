#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "casefile/identity.hpp"
#include "flow/settings.hpp"
#include "tracking/settings.hpp"

namespace thalweg {

/// When frames are written: at the start, at every multiple of `every` from it, and at the end.
struct FrameTimes {
  double start = 0;
  double end = 0;
  std::optional<double> every;

  double direction() const { return end < start ? -1 : 1; }
  std::int64_t count() const;
  double operator[](std::int64_t frame) const;

  /// Whether a longer run would have this frame too.
  bool is_regular(std::int64_t frame) const;
};

struct CheckpointSettings {
  std::optional<double> every;       ///< simulated seconds
  double wall_every = 0;             ///< seconds on the clock
  std::optional<double> wall_limit;  ///< likewise, since the program started
  bool at_end = true;
};

struct Case {
  std::string file;
  RiverSettings river;
  TrackerSettings tracker;
  FrameTimes frames;
  CheckpointSettings checkpoint;
  std::string resolved;  ///< as YAML, with every default and override, and absolute paths
  Identity identity;
  std::vector<std::string> notes;  ///< for the user
};

/// Whether this is fluvial-particle's file, by its ending.
bool is_peer_settings(const std::filesystem::path& file);

/// `overrides` are the arguments of --set. The count in fluvial-particle's settings is for each of
/// `ranks`; the identity keeps that number under this key.
inline constexpr const char* ranks_key = "ranks that the count is for";
Case read_case(const std::filesystem::path& file, const std::vector<std::string>& overrides,
               int ranks);

}  // namespace thalweg
