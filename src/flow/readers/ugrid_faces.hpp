#pragma once

// What Delft3D-FM holds on the faces between its cells, which it calls edges or flow links.

#include <array>
#include <optional>
#include <vector>

#include "flow/flow_data.hpp"

namespace thalweg {

/// A face as a map file gives it, with what it does not give left out.
struct FlowLink {
  std::optional<Edge> nodes;
  /// Flow counts from the first to the second, and into the mesh where one is -1.
  std::optional<std::array<std::int32_t, 2>> cells;
  std::optional<Point> middle;
  double value = 0;
  std::optional<double> depth;
};

/// Finds what the links leave out. Where a file names no cells, flow counts toward the right of the
/// nodes. Nothing if they do not fit the mesh, or run against the velocities in the cells.
std::vector<FaceFlow> faces_of_links(const FlowData& data, const std::vector<FlowLink>& links,
                                     const Field* velocity_x, const Field* velocity_y);

}  // namespace thalweg
