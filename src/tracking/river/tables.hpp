#pragma once

// The mesh and the flow as the kernels read them: a row of quads for each cell, in single
// precision and relative to the cell, so that nothing is lost far from the origin.

#include <cstdint>
#include <span>
#include <vector>

#include "core/lanes.hpp"
#include "flow/mesh.hpp"
#include "flow/snapshot.hpp"
#include "tracking/river/demands.hpp"
#include "tracking/settings.hpp"

namespace thalweg {

namespace shape_row {
enum : int {
  origin,      ///< the first corner, as the sum of two floats for each axis
  sides,       ///< CellMap::along and across
  twist,       ///< CellMap::twist; 1, or 0 in a triangle; CellDemands::packed
  neighbours,  ///< as integers; see linked()
  size
};
}

/// Each holds a Bilinear.
namespace field_row {
enum : int {
  depth,
  mixing_xx,  ///< the horizontal tensor K; only this part where it is isotropic
  velocity_x,
  velocity_y,
  shear_velocity,  ///< in the fluvial-particle scheme, Snapshot::friction
  mixing_xy,
  mixing_yy,
  size = 8  // two cache lines
};
}

/// One row for each level of each cell, each quad a Bilinear. In the fluvial-particle scheme
/// `crossing` is the plain vertical velocity.
namespace level_row {
enum : int { height, velocity_x, velocity_y, crossing, size };
}

/// The depth is cut into this many equal bands, to guess a particle's layer from its fraction.
inline constexpr int depth_bands = 1024;

/// For one window of time. Velocities are reversed in a backward run.
struct Tables {
  std::vector<Quad> shapes;
  std::vector<std::vector<Quad>> fields, levels;  ///< of each of the window's snapshots
  std::vector<Quad> wet_spans;                    ///< a WetSpan for each cell
};

/// The snapshots at the two ends of a window; the same one twice where it holds.
struct WindowFlow {
  const Snapshot& first;
  const Snapshot& second;
  double seconds = 0;  ///< from the first to the second
  double min_depth = 0;
  std::span<const CellDemands> demands;

  bool blends() const { return &first != &second; }
};

/// Corners are given from `origin`, and neighbours as the mesh has them.
Tables make_tables(const Mesh& mesh, Point origin, const WindowFlow& flow,
                   const TrackerSettings& settings);
std::vector<Quad> make_wet_spans(const Mesh& mesh, const WindowFlow& flow);

/// A cell's neighbours by their `place_of(cell)` in the tables. One that has none, or is dry
/// throughout, becomes a bank.
template <class PlaceOf>
THALWEG_INLINE Quad linked(const Quad& neighbours, const Quad* wet_spans, const PlaceOf& place_of) {
  const auto link = [&](float bits) THALWEG_STAGE {
    if (bits_of(bits) < 0) return bits;
    const std::int32_t place = place_of(bits_of(bits));
    return from_bits(place >= 0 && wet_spans[place].a <= wet_spans[place].b ? place : bank_edge);
  };
  return {{link(neighbours.a), link(neighbours.b), link(neighbours.c), link(neighbours.d)}};
}

/// For each band, from the mean depth fraction of each level; in most models that is the same in
/// every column.
std::vector<std::int32_t> guess_layers(const Mesh& mesh, const Snapshot& flow);

/// The horizontal mixing tensor at a node. In still water it has the mean of the two betas.
Symmetric2<double> mixing_at(const Snapshot& flow, const Mixing& mixing, std::int32_t node);

}  // namespace thalweg
