#pragma once

// The mesh and the flow as the kernels read them: a row of quads for each cell, in single
// precision and relative to the cell, so that nothing is lost far from the origin.

#include <cstdint>
#include <vector>

#include "core/lanes.hpp"
#include "flow/mesh.hpp"
#include "flow/snapshot.hpp"
#include "tracking/settings.hpp"

namespace thalweg {

namespace shape_row {
enum : int {
  origin,      ///< the first corner, as the sum of two floats for each axis
  sides,       ///< CellMap::along and across
  twist,       ///< CellMap::twist; 1, or 0 in a triangle; CellDemands::packed
  neighbours,  ///< as integers; a neighbour that is dry throughout reads as a bank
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
  std::vector<Quad> fields;  ///< of the window's first snapshot, then of its second if it has one
  std::vector<Quad> levels;  ///< likewise
  std::vector<std::int32_t> layer_of_band;
  std::vector<Quad> wet_spans;  ///< a WetSpan for each cell, unless the flow is steady
};

/// The snapshots at the two ends of a window; the same one twice where it holds.
struct WindowFlow {
  const Snapshot& first;
  const Snapshot& second;
  double seconds = 0;  ///< from the first to the second
  double min_depth = 0;
  bool steady = true;

  bool blends() const { return &first != &second; }
};

Tables make_tables(const Mesh& mesh, const WindowFlow& flow, const TrackerSettings& settings);

/// The horizontal mixing tensor at a node. In still water it has the mean of the two betas.
Symmetric2<double> mixing_at(const Snapshot& flow, const Mixing& mixing, std::int32_t node);

}  // namespace thalweg
