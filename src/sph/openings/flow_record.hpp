#pragma once

#include <vector>

#include "core/space.hpp"

namespace thalweg::sph {

/// The water on one vertical.
struct WaterColumn {
  double bed = 0;
  double depth = 0;
  Point3 velocity{};              ///< the mean over the depth
  std::vector<Point3> profile{};  ///< if it is known: from the bed to the surface, evenly spaced

  Point3 velocity_at(double elevation) const;
};

/// What another model says of the flow along an upright opening. It is linear between its
/// verticals, which divide the width evenly from edge to edge, and between its times; beyond those
/// it holds.
struct FlowRecord {
  std::vector<double> times;
  std::vector<std::vector<WaterColumn>> columns;  ///< at each time

  /// `across` runs from -1/2 to 1/2.
  WaterColumn at(double time, double across) const;

  /// Over a width of one metre, on average, through an opening with this normal; inflow alone.
  double unit_discharge(double time, const Point3& normal) const;

  double highest_level(double across) const;
  double greatest_speed() const;
};

}  // namespace thalweg::sph
