#pragma once

#include <algorithm>
#include <cstdint>
#include <optional>
#include <string>
#include <thalweg/interfaces.hpp>
#include <vector>

#include "core/vec.hpp"
#include "storage/io_settings.hpp"
#include "storage/particle_set.hpp"

namespace thalweg {

struct Timing {
  double start = 0;
  double end = 0;
  double step = 0;  ///< positive, in a backward run too

  THALWEG_INLINE double direction() const { return end < start ? -1 : 1; }
};

enum class Scheme { well_mixed, fluvial_particle };
enum class VerticalProfile { constant, parabolic };

// Of natural mixing, times u* h: Elder (1959), and Fischer and others (1979).
inline constexpr double natural_along = 5.93;
inline constexpr double natural_across = 0.6;
inline constexpr double natural_vertical = 0.067;

/// Water that stands beside the flow or under its bed, and is exchanged with it.
struct DeadZone {
  std::vector<Point> polygon;    ///< where it is; or else
  std::optional<Point> between;  ///< two distances along the river; or else everywhere
  double area_ratio = 0;         ///< its cross-section over that of the flow
  double exchange_rate = 0;
  std::optional<double> decay_rate;  ///< in place of that of the particles
};

struct Mixing {
  Scheme scheme = Scheme::well_mixed;
  bool is_natural = false;  ///< what the flow does not resolve is added; see cell_mixing.hpp
  double eddy_viscosity = 0.25;
  double along = 0.067;  ///< beta in K = beta u* h
  double across = 0.067;
  double vertical = 0.067;
  VerticalProfile profile = VerticalProfile::constant;
  double vertical_bound = 0;  ///< the share of the depth kept clear at bed and surface
  double along_factor = 1, across_factor = 1;
  std::optional<double> dispersion;  ///< of a one-dimensional river
  std::vector<DeadZone> storage;     ///< the last that covers a place holds there

  /// The area ratio of the dead zones that a one-dimensional river has within its own volume.
  double inner_storage = 0;
  /// A particle then does all else faster by this factor, while it is out of them.
  double pace() const { return 1 + inner_storage; }
  bool has_storage() const { return inner_storage > 0 || !storage.empty(); }
  bool varies_by_cell() const { return is_natural || has_storage(); }
};

/// A critical shear, in pascals, that no flow reaches.
inline constexpr double any_shear = 1e30;

struct Grain {
  double radius = 0;         ///< the median
  double spread = 1;         ///< the geometric standard deviation of a log-normal distribution
  std::vector<Point> sieve;  ///< or a grading curve: diameters, and the share that is finer
  double density = 0;
  double c1 = 0;
  double c2 = 0;
  std::optional<double> settling_speed;  ///< in place of all the above
  double critical_shear = 0;             ///< it lies on the bed where the stress is below this
  bool is_bed_load = false;  ///< it rolls where the stress is above that, or else above Shields's
  double resuspension_rate = 0;  ///< at the critical stress
};

/// It swells and grows lighter with its age, each by a time constant. Densities are at 22 degrees.
struct Egg {
  double temperature = 0;
  double age = 0;  ///< at its release
  double first_diameter = 0, diameter = 0, swelling_time = 0;
  double first_density = 0, density = 0, lightening_time = 0;
  double hatching_age = 0;
};

struct Floater {
  double windage = 0;  ///< the share of the wind's velocity that it takes on
  bool strands = false;
  double refloating_rate = 0;
};

struct Larva {
  bool near_surface = false;
  double amplitude = 0;
  double period = 0;
};

enum class Datum : std::int32_t { depth_fraction, bed, elevation };

/// Where in the water column a particle starts.
struct Height {
  Datum datum = Datum::depth_fraction;
  std::optional<double> value;  ///< none spreads the particles over the depth
};

/// Particles released together: a whole release, or one row of its schedule.
struct Batch {
  std::string origin;  ///< file and line, for messages
  std::int64_t count = 0;
  double mass = 0;  ///< of them all; zero if the case gives none
  double time = 0;
  double until = 0;         ///< they are spread evenly from `time` to this
  std::optional<Point> at;  ///< or else in the place of the release
  Height height;
};

enum class Place { point, line, section, polygon, wet, earlier_result };

struct Release {
  std::string origin;
  std::string name;
  Place place = Place::point;
  std::vector<Point> outline;
  double distance = 0;  ///< of a cross-section
  bool by_discharge = false;
  std::optional<ParticleSet> earlier;
  std::vector<Batch> batches;

  std::optional<Grain> grain;
  std::optional<Egg> egg;  ///< a grain whose speed of settling changes
  std::optional<Larva> larva;
  std::optional<Floater> floating;
  double decay_rate = 0;
  std::shared_ptr<const plugin::Behaviour> behaviour;
};

struct Disc {
  Point centre{};
  double radius = 0;  ///< zero until the river's width has given one
};

/// A station's line, or a zone's polygon.
struct Region {
  std::string origin;
  std::string name;
  std::vector<Point> outline;
  std::optional<double> distance;  ///< along the reach, for a cross-section in place of a line
  std::optional<Disc> disc = {};   ///< around a station's point, whose `distance` the survey finds
  std::optional<double> threshold = {};
};

inline constexpr int most_stations = 1000;
inline constexpr int most_zones = 1000;

struct TrackerOutput {
  bool positions = true;
  std::vector<std::string> fields;
  std::int64_t stride = 1;  ///< every so many particles get a column
  int compression = 0;
  bool fates = true;
  bool maps = false;
  std::optional<double> threshold;  ///< of the map of the time above it
  bool vtp = false;
  std::int64_t steps_in_row = 1;  ///< of the stations' and zones' series
};

struct TrackerSettings {
  Timing time;
  std::uint64_t seed = 1;
  Mixing mixing;
  Point wind{0, 0};
  std::vector<Release> releases;
  std::vector<Region> stations;
  std::vector<Region> zones;
  TrackerOutput output;
  IoSettings io;

  template <class Test>
  bool any_release(const Test& test) const {
    return std::any_of(releases.begin(), releases.end(), test);
  }

  template <class Test>
  bool any_batch(const Test& test) const {
    return any_release([&](const Release& release) {
      return std::any_of(release.batches.begin(), release.batches.end(), test);
    });
  }

  bool has_grains() const {
    return any_release([](const Release& release) { return release.grain.has_value(); });
  }
  bool has_larvae() const {
    return any_release([](const Release& release) { return release.larva.has_value(); });
  }
  bool has_plugins() const {
    return any_release([](const Release& release) { return release.behaviour != nullptr; });
  }
  bool has_decay() const {
    return any_release([](const Release& release) { return release.decay_rate > 0; }) ||
           std::any_of(mixing.storage.begin(), mixing.storage.end(),
                       [](const DeadZone& zone) { return zone.decay_rate > 0; });
  }
  bool has_eggs() const {
    return any_release([](const Release& release) { return release.egg.has_value(); });
  }
  bool has_bed_load() const {
    return any_release(
        [](const Release& release) { return release.grain && release.grain->is_bed_load; });
  }
  bool has_stranding() const {
    return any_release(
        [](const Release& release) { return release.floating && release.floating->strands; });
  }
  bool has_wind() const { return length(wind) > 0; }
  bool has_mass() const {
    return any_batch([](const Batch& batch) { return batch.mass > 0; });
  }
  bool has_deposition() const {
    return has_bed_load() || any_release([](const Release& release) {
             return release.grain && release.grain->critical_shear > 0;
           });
  }

  double first_release() const {
    double first = time.end;
    any_batch([&](const Batch& batch) {
      if (time.direction() * (batch.time - first) < 0) first = batch.time;
      return false;
    });
    return first;
  }

  std::int64_t particles() const {
    std::int64_t total = 0;
    for (const Release& release : releases) {
      for (const Batch& batch : release.batches) total += batch.count;
    }
    return total;
  }
};

}  // namespace thalweg
