#pragma once

#include <cstdint>

#include "core/lanes.hpp"
#include "core/polygon.hpp"
#include "core/random.hpp"
#include "flow/friction.hpp"
#include "tracking/particle_data.hpp"
#include "tracking/release/roster.hpp"
#include "tracking/river/cell_places.hpp"
#include "tracking/step/patch.hpp"

namespace thalweg {

/// Where stations and zones add up what they see. Points are relative to the mesh's first node.
struct WatchModel {
  /// For each cell: its distance from the nearest line; and, as bits, the zones that it lies in.
  const Quad* cells = nullptr;
  const Outline* stations = nullptr;
  const Outline* zones = nullptr;
  std::int32_t station_count = 0;
  std::int32_t zone_count = 0;
  std::int32_t groups = 1;  ///< each release has a series of its own at a station, or all share one
  double steps_in_row = 1;
  RandomKey key{};

  std::int64_t* passages = nullptr;  ///< by row, station and group: a count and a weight
  std::int64_t* extremes =
      nullptr;  ///< by station and group: the first tick's bits, minus the last's
  std::int64_t* occupancy = nullptr;  ///< by row and zone: particle-ticks times `occupancy_scale`
};

inline constexpr double occupancy_scale = 0x1p20;

/// Whatever goes beyond passive particles in a steady flow. The plain kernel sets it to zero at
/// compile time, so that none of it costs anything there.
struct Extras {
  const Quad* wet_spans = nullptr;
  std::int64_t later_fields = 0;  ///< quads from a row to the same in the window's second snapshot
  std::int64_t later_levels = 0;
  // The weight of that snapshot is (tick - window_step + window_lead) weight_per_tick.
  std::int32_t window_step = 0;
  float window_lead = 0;
  float weight_per_tick = 0;

  Roster roster;
  bool settles = false;
  bool swims = false;  ///< or floats
  bool decays = false;
  /// Whether those on the bed are still stepped, since they may be lifted or decay.
  bool keeps_deposited = false;

  Vec3<const float*> own_velocity{};  ///< of each particle, if a plug-in gives any
  Patch patch;
  WatchModel watch;
  std::int64_t* cell_weights = nullptr;  ///< for maps: by step of the leg and place
  std::int64_t cell_count = 0;

  /// The fates from active to this one are stepped.
  THALWEG_INLINE std::int32_t last_stepped_fate() const {
    return keeps_deposited ? fate::deposited : fate::stranded;
  }

  THALWEG_INLINE bool any() const {
    return wet_spans != nullptr || settles || swims || decays || watch.cells != nullptr ||
           cell_weights != nullptr || patch.nodes != nullptr || own_velocity.x != nullptr;
  }
};

/// All that a step depends on but the particles. The pointers are to Tables on the device.
struct Model {
  CellPlaces places;  ///< within a leg, a cell goes by its place in the tables
  const Quad* shapes = nullptr;
  const Quad* fields = nullptr;
  const Quad* levels = nullptr;
  const std::int32_t* layer_of_band = nullptr;
  std::int32_t level_count = 0;

  RandomKey key{};
  double tick_seconds = 0;
  float ticks_a_second = 0;
  float vertical_beta = 0;
  bool parabolic = false;
  bool isotropic = true;

  // For the fluvial-particle scheme alone.
  FrictionLaw friction_law = FrictionLaw::shear_velocity;
  float eddy_viscosity = 0;
  float along_beta = 0;
  float across_beta = 0;
  float min_depth = 0;
  float vertical_bound = 0;
  float direction = 1;

  Extras extras;
};

}  // namespace thalweg
