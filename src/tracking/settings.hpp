#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "core/vec.hpp"

namespace thalweg {

struct Timing {
  double start = 0;
  double end = 0;
  double step = 0;
};

enum class VerticalProfile { constant, parabolic };

struct Mixing {
  double eddy_viscosity = 0.25;
  double along = 0.067;  ///< beta in K = beta u* h
  double across = 0.067;
  double vertical = 0.067;
  VerticalProfile profile = VerticalProfile::constant;
};

enum class ReleaseShape { point, wet };

struct Release {
  std::string origin;  ///< file and line in the case, for messages
  std::string name;
  std::int64_t count = 0;
  ReleaseShape shape = ReleaseShape::point;
  std::vector<Point> points;
  std::optional<double> depth_fraction;  ///< none spreads the particles over the depth
  double time = 0;
};

struct TrackerSettings {
  Timing time;
  std::uint64_t seed = 1;
  Mixing mixing;
  std::vector<Release> releases;

  std::int64_t particles() const {
    std::int64_t total = 0;
    for (const Release& release : releases) total += release.count;
    return total;
  }
};

}  // namespace thalweg
