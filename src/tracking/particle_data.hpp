#pragma once

#include <cstdint>
#include <string>

#include "tracking/settings.hpp"

namespace thalweg {

/// What has become of a particle. Files hold these numbers.
namespace fate {
enum : std::int32_t { waiting, active, stranded, deposited, exited, decayed, count };

inline constexpr const char* names[count] = {"waiting",   "active", "stranded",
                                             "deposited", "exited", "decayed"};

}  // namespace fate

/// The particles of one rank, as a structure of arrays. Those beyond `count` fill the last
/// squadron, and wait for ever.
struct ParticleData {
  std::int64_t count = 0;
  std::int64_t* id = nullptr;
  std::int32_t* cell = nullptr;
  float* x = nullptr;  ///< from the cell's first corner
  float* y = nullptr;
  float* fraction = nullptr;  ///< of the depth, from the bed; until its release, Height::value
  std::int32_t* fate = nullptr;
  double* since = nullptr;  ///< the tick of its release, and later that of its fate

  // These exist only in a run that needs them.
  bool has_trait = false;
  bool has_expiry = false;
  bool has_passed = false;
  std::int32_t zones = 0;
  float* trait = nullptr;           ///< a grain's settling speed, or a larva's phase in turns
  float* expiry = nullptr;          ///< the tick at which it decays
  std::uint64_t* passed = nullptr;  ///< a bit for each station
  double* residence[most_zones]{};  ///< seconds in each zone

  ParticleData(std::int64_t particles, const TrackerSettings& settings)
      : count(particles),
        has_trait(settings.has_grains() || settings.has_larvae()),
        has_expiry(settings.has_decay()),
        has_passed(!settings.stations.empty()),
        zones(static_cast<std::int32_t>(settings.zones.size())) {}

  /// Calls `visit(name, pointer)` for each array. Checkpoints hold them under these names.
  template <class Visit>
  void for_each_array(const Visit& visit) {
    visit("id", id);
    visit("cell", cell);
    visit("x", x);
    visit("y", y);
    visit("fraction", fraction);
    visit("fate", fate);
    visit("since", since);
    if (has_trait) visit("trait", trait);
    if (has_expiry) visit("expiry", expiry);
    if (has_passed) visit("passed", passed);
    for (int zone = 0; zone < zones; ++zone)
      visit("residence" + std::to_string(zone), residence[zone]);
  }
};

}  // namespace thalweg
