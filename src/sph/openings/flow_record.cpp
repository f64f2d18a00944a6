#include "sph/openings/flow_record.hpp"

#include <algorithm>

#include "geometry/distance.hpp"

namespace thalweg::sph {
namespace {

Point3 between(const Point3& from, const Point3& to, double share) {
  return from + share * (to - from);
}

WaterColumn between(const WaterColumn& from, const WaterColumn& to, double share) {
  WaterColumn mixed{blend(from.bed, to.bed, share), blend(from.depth, to.depth, share),
                    between(from.velocity, to.velocity, share)};
  for (std::size_t level = 0; level < min(from.profile.size(), to.profile.size()); ++level)
    mixed.profile.push_back(between(from.profile[level], to.profile[level], share));
  return mixed;
}

/// Among values that are evenly spaced from 0 to 1.
template <class Value>
Value along(const std::vector<Value>& values, double share) {
  const double place = clamp(share, 0, 1) * static_cast<double>(values.size() - 1);
  const auto first = static_cast<std::size_t>(place);
  return between(values[first], values[min(first + 1, values.size() - 1)],
                 place - static_cast<double>(first));
}

}  // namespace

Point3 WaterColumn::velocity_at(double elevation) const {
  return profile.empty() || depth <= 0 ? velocity : along(profile, (elevation - bed) / depth);
}

WaterColumn FlowRecord::at(double time, double across) const {
  const std::size_t next = std::ranges::upper_bound(times, time) - times.begin();
  if (next == 0 || next == times.size())
    return along(columns[next == 0 ? 0 : next - 1], across + 0.5);
  return between(along(columns[next - 1], across + 0.5), along(columns[next], across + 0.5),
                 (time - times[next - 1]) / (times[next] - times[next - 1]));
}

double FlowRecord::unit_discharge(double time, const Point3& normal) const {
  const std::size_t samples = max<std::size_t>(columns.front().size() - 1, 16);
  double sum = 0;
  for (std::size_t sample = 0; sample < samples; ++sample) {
    const WaterColumn water =
        at(time, (static_cast<double>(sample) + 0.5) / static_cast<double>(samples) - 0.5);
    sum += water.depth * max(0.0, dot(water.velocity, normal));
  }
  return sum / static_cast<double>(samples);
}

double FlowRecord::highest_level(double across) const {
  double highest = -endless;
  for (const std::vector<WaterColumn>& row : columns) {
    const WaterColumn water = along(row, across + 0.5);
    highest = max(highest, water.bed + water.depth);
  }
  return highest;
}

double FlowRecord::greatest_speed() const {
  double greatest = 0;
  for (const std::vector<WaterColumn>& row : columns) {
    for (const WaterColumn& water : row) greatest = max(greatest, length(water.velocity));
  }
  return greatest;
}

}  // namespace thalweg::sph
