#pragma once

#include <cstdint>
#include <filesystem>
#include <string>
#include <vector>

#include "flow/settings.hpp"
#include "tracking/settings.hpp"

namespace thalweg {

/// When frames are written: at the start, at every multiple of `every` after it, and at the end.
struct FrameTimes {
  double start = 0;
  double end = 0;
  double every = 0;

  std::int64_t count() const;
  double operator[](std::int64_t frame) const;
};

struct Case {
  std::string file;
  RiverSettings river;
  TrackerSettings tracker;
  FrameTimes frames;
  std::string resolved;  ///< as YAML, with every default and override, and absolute paths
};

/// `overrides` are the arguments of --set.
Case read_case(const std::filesystem::path& file, const std::vector<std::string>& overrides);

}  // namespace thalweg
