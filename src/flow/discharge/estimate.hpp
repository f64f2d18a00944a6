#pragma once

// A snapshot as volumes in cells and discharges through faces, before they are balanced.

#include <array>
#include <cstdint>
#include <optional>
#include <vector>

#include "flow/discharge/connections.hpp"
#include "flow/fields/snapshot.hpp"

namespace thalweg {

struct FaceEstimate {
  float discharge = 0;  ///< out of the cell; on the outline too, be it open or not
  float area = 0;       ///< under water; zero if the face is dry
  float speed = 0;
};

struct CellEstimate {
  float depth = 0;  ///< the volume over the area, of its whole control volume
  float level = 0;  ///< of the surface
  bool wet = false;
  std::uint8_t open_edges = 0;  ///< a bit for each
  std::array<FaceEstimate, 4> faces{};
  Vec2<float> mean_flow{0, 0};  ///< depth times velocity, in a triangle that has both at its nodes

  bool is_open(std::int32_t edge) const { return (open_edges >> edge & 1) != 0; }
};

struct FlowEstimate {
  std::vector<CellEstimate> cells;
  std::optional<FaceFlows::Kind> own_faces;  ///< if the discharges come from the model's faces
  /// With those, what leaves each of the file's cells through all of them.
  std::vector<double> net_outflows;
  std::vector<std::optional<double>> structure_discharges;
  double mean_speed = 0;  ///< weighted by volume

  const FaceEstimate& operator[](CellEdge side) const { return cells[side.cell].faces[side.edge]; }
  /// The depth times the speed in a cell; zero only if it is dry.
  double unit_discharge(std::int32_t cell) const;
};

/// A cell is wet if any of it is, and so is a face.
FlowEstimate estimate_flow(const Mesh& mesh, const Snapshot& flow, const Connections& connections,
                           double min_depth);

/// The depth at a node, which is zero where a flag calls it dry although it is deep.
template <class Flow>
THALWEG_INLINE double water_depth(const Flow& flow, std::int32_t node, double min_depth) {
  return flow.wet[node] == 0 && flow.depth[node] >= min_depth ? 0 : flow.depth[node];
}

}  // namespace thalweg
