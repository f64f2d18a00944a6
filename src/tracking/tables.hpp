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
  neighbours,  ///< as integers; a dry neighbour reads as a bank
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
  shear_velocity,
  mixing_xy,
  mixing_yy,
  size = 8  // two cache lines
};
}

/// One row for each level of each cell, each quad a Bilinear.
namespace level_row {
enum : int { height, velocity_x, velocity_y, crossing, size };
}

/// The depth is cut into this many equal bands, to guess a particle's layer from its fraction.
inline constexpr int depth_bands = 1024;

struct Tables {
  std::vector<Quad> shapes;
  std::vector<Quad> fields;
  std::vector<Quad> levels;
  std::vector<std::int32_t> layer_of_band;
};

Tables make_tables(const Mesh& mesh, const Snapshot& flow, const TrackerSettings& settings);

/// The horizontal mixing tensor at a node. In still water it has the mean of the two betas.
Symmetric2<double> mixing_at(const Snapshot& flow, const Mixing& mixing, std::int32_t node);

}  // namespace thalweg
