#pragma once

#include <cstdint>
#include <vector>

#include "core/random.hpp"
#include "flow/locator.hpp"
#include "flow/river.hpp"
#include "tracking/settings.hpp"

namespace thalweg {

struct Start {
  Spot spot;
  double fraction = 0;
  double time = 0;
};

/// Where and when each particle starts: a function of its id alone. Ids run through the releases in
/// the order of the case.
class ReleasePlan {
 public:
  /// Throws an InputError for a release that is not in the water.
  ReleasePlan(const River& river, const TrackerSettings& settings);

  Start start_of(std::int64_t id) const;

 private:
  Spot spot_by_volume(std::int64_t id, double share) const;

  const River& river_;
  const TrackerSettings& settings_;
  RandomKey key_;
  Locator wet_;
  std::vector<std::int64_t> ends_;  ///< of each release's ids
  std::vector<Spot> spots_;         ///< of the point releases
  std::vector<double> volumes_;     ///< summed over the wet cells
};

}  // namespace thalweg
