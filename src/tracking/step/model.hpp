#pragma once

#include <cstdint>

#include "core/lanes.hpp"
#include "core/polygon.hpp"
#include "core/random.hpp"
#include "flow/fields/friction.hpp"
#include "tracking/particle_data.hpp"
#include "tracking/release/release_table.hpp"
#include "tracking/river/cell_places.hpp"
#include "tracking/step/window_grid.hpp"

namespace thalweg {

/// A station's line or a zone's polygon.
struct ObservedOutline {
  Outline outline;
  Point low, high;              ///< its bounds
  Point group_low, group_high;  ///< those of its run of `outlines_in_group`
  std::int32_t number;          ///< among the stations or the zones
};

inline constexpr int outlines_in_group = 32;

/// A station by distance.
struct ObservedSection {
  float distance;
  std::int32_t station;
};

/// A station at a point.
struct ObservedDisc {
  Disc disc;
  std::int32_t station;
};

/// Of a station in one row. The halves of the particles, by even and odd ids, differ by chance
/// alone, and so tell the sampling error.
namespace sample {
enum : int {
  present,         ///< the weight in its disc times the ticks, in sample_unit()
  present_halves,  ///< the difference between the halves in that
  carried_halves,  ///< and in what the current carries across
  size
};
}

/// So large that the sum of a row cannot overflow.
THALWEG_INLINE double sample_unit(double steps_in_row) { return max(2 * steps_in_row, 4096.0); }

namespace observer_row {
enum : int {
  /// The cell's distance from the nearest line, disc or zone's edge. As an integer, the zone that
  /// it lies
  /// in plus one; 0 for none, and -1 for several. The nearest sections' distances below and above
  /// its lowest.
  nearest,
  distances,  ///< along the river, at its corners
  size
};
}

/// Where stations and zones add up what they see. Points are relative to the mesh's first node.
struct ObserverModel {
  const Quad* cells = nullptr;
  const ObservedOutline* lines = nullptr;
  const ObservedOutline* zones = nullptr;
  const ObservedSection* sections = nullptr;  ///< in order of distance
  const ObservedDisc* discs = nullptr;
  std::int32_t line_count = 0, zone_count = 0, section_count = 0, disc_count = 0;
  std::int32_t groups = 1;  ///< each release has a series of its own at a station, or all share one
  double steps_in_row = 1;
  RandomKey key{};

  std::int64_t* passages = nullptr;  ///< first ones by row, station and group: a count and a weight
  /// Likewise in an unsteady flow, the weights of all crossings: toward the station's right less
  /// those back; and of all that the current alone makes, either way.
  std::int64_t* crossings = nullptr;
  std::int64_t* samples = nullptr;  ///< by row and station, with discs or crossings
  /// By station and group: the first tick's bits, and minus the last's.
  std::int64_t* extremes = nullptr;
  /// By row and zone: particle-ticks times `occupancy_scale`. Each sum is in so many copies, so
  /// that a GPU's threads seldom add to the same address.
  std::int64_t* occupancy = nullptr;
  std::int32_t occupancy_copies = 1;

  /// Sections alone go by the distance along the river.
  THALWEG_INLINE bool needs_places() const { return line_count + zone_count + disc_count > 0; }
};

/// One of Connections::mouths, in one window.
struct MouthRow {
  std::int32_t cell, edge, end;
  std::int32_t first, last;  ///< the mouths of its structure, up to but not including the last
  Vec2<float> entering;      ///< cubic metres a second, at the window's two ends
  float delay;               ///< in ticks
  float area, first_share;  ///< of its cell; the share of that cell's first half is 1 in a triangle
};

inline constexpr double occupancy_scale = 0x1p20;
/// ObserverModel::crossings count in so many of BatchRow::weight.
inline constexpr std::int64_t crossing_unit = 1 << 12;

/// The OptionalPhysics that a kernel is compiled for: none; only stations, zones and maps; those
/// and a flow that changes in time; or all.
enum class KernelScope { plain, observed, unsteady, all };

/// Whatever goes beyond passive particles in a steady flow. A kernel sets what is out of its scope
/// to zero at compile time, so that none of it costs anything there.
struct OptionalPhysics {
  const Quad* wet_spans = nullptr;  ///< in the fluvial-particle scheme alone
  bool diverges = false;            ///< whether any cell gains or loses water
  bool withdraws = false;           ///< and particles with it
  const MouthRow* mouths = nullptr;
  std::int32_t mouth_count = 0;
  std::int64_t later_fields = 0;  ///< quads from a row to the same in the window's second snapshot
  std::int64_t later_levels = 0;
  // The weight of that snapshot is (tick - window_step + window_lead) weight_per_tick.
  std::int32_t window_step = 0;
  float window_lead = 0;
  float weight_per_tick = 0;

  ReleaseTable release_table;
  bool settles = false;
  bool swims = false;  ///< or floats
  bool decays = false;
  /// Whether those on the bed are still stepped, since they may be lifted or decay.
  bool keeps_deposited = false;
  bool rolls = false, strands = false;
  bool lifts = false;  ///< by chance, off the bed or a bank
  bool has_wind = false;
  Vec2<float> wind{};
  const Quad* egg_speeds = nullptr;
  const Quad* dead_zones =
      nullptr;              ///< of each cell: the exchange rate, the stay and the decay rate
  float inner_storage = 0;  ///< see Mixing::pace()

  Vec3<const float*> own_velocity{};  ///< of each particle, if a plug-in gives any
  WindowGrid window_grid;
  ObserverModel observers;
  std::int64_t* cell_weights = nullptr;  ///< for maps: by step of the batch and place
  std::int64_t cell_count = 0;

  /// The fates from active to this one are stepped.
  THALWEG_INLINE std::int32_t last_stepped_fate() const {
    return keeps_deposited ? fate::deposited : fate::stranded;
  }

  THALWEG_INLINE KernelScope scope() const {
    if (wet_spans != nullptr || withdraws || mouth_count > 0 || settles || swims || decays ||
        dead_zones != nullptr || window_grid.nodes != nullptr || own_velocity.x != nullptr)
      return KernelScope::all;
    if (later_fields != 0 || diverges || observers.crossings != nullptr)
      return KernelScope::unsteady;
    return observers.cells != nullptr || cell_weights != nullptr ? KernelScope::observed
                                                                 : KernelScope::plain;
  }

  THALWEG_INLINE float pace() const { return 1 + inner_storage; }
  /// Whether any particle moves in another way than with the water.
  THALWEG_INLINE bool has_own_moves() const {
    return window_grid.nodes != nullptr || own_velocity.x != nullptr || rolls || has_wind;
  }

  THALWEG_INLINE bool any() const { return scope() != KernelScope::plain; }

  THALWEG_INLINE OptionalPhysics within(KernelScope wanted) const {
    OptionalPhysics kept;
    if (wanted == KernelScope::plain) return kept;
    kept.release_table = release_table;
    kept.observers = observers;
    kept.cell_weights = cell_weights;
    kept.cell_count = cell_count;
    if (wanted == KernelScope::observed) {
      kept.observers.crossings = nullptr;
      return kept;
    }
    kept.diverges = diverges;
    kept.later_fields = later_fields;
    kept.later_levels = later_levels;
    kept.window_step = window_step;
    kept.window_lead = window_lead;
    kept.weight_per_tick = weight_per_tick;
    return kept;
  }
};

/// All that a step depends on but the particles. The pointers are to tables on the device.
struct Model {
  CellPlaces places;  ///< within a step batch, a cell goes by its place in the tables
  const Quad* shapes = nullptr;
  /// Of triangles in the well-mixed scheme, and of cells in the other.
  const Quad* fields = nullptr;
  const Quad* levels = nullptr;  ///< likewise of their layers or levels
  const std::int32_t* layer_of_band = nullptr;
  std::int32_t layer_count = 0;
  int half_bits = 0;  ///< a triangle's row is its cell's place shifted by this, plus its half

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

  OptionalPhysics physics;
};

}  // namespace thalweg
