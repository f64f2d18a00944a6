#pragma once

// A part of the river at one end of a window, as the kernels that make its tables see it.

#include "tracking/river/part.hpp"

namespace thalweg {

/// The arrays of a Snapshot.
struct SnapshotView {
  const double *bed, *depth, *friction;
  const Point* velocity;
  const std::uint8_t* wet;
  const Level* columns;
  FrictionLaw friction_law;
  int levels;

  THALWEG_INLINE const Level& level(std::int64_t node, int index) const {
    return columns[node * levels + index];
  }
  THALWEG_INLINE double shear_velocity_at(std::int64_t node) const {
    return shear_velocity(friction_law, friction[node], length(velocity[node]), depth[node]);
  }
};

/// `show(values)` gives the address at which kernels find a vector.
template <class Show>
SnapshotView view_of(const Snapshot& flow, Show& show) {
  return {show(flow.bed), show(flow.depth),   show(flow.friction), show(flow.velocity),
          show(flow.wet), show(flow.columns), flow.friction_law,   flow.levels};
}

struct PartView {
  template <class Show>
  PartView(const RiverPart& part, std::size_t end, Show& show)
      : positions(show(part.mesh.nodes)),
        cells(show(part.mesh.cells)),
        faces(show(part.faces)),
        flows(show(part.flows[end])),
        mixing(part.mixings[end].empty() ? nullptr : show(part.mixings[end])),
        nodes(view_of(part.snapshots[end], show)),
        first_cell(part.first_cell),
        min_depth(part.min_depth),
        pace(part.pace),
        flow_on_cells(part.mesh.flow_on_cells),
        is_blended(part.snapshots.size() > 1) {}

  /// What the tables' discharges are multiplied by in a cell.
  THALWEG_INLINE double flow_scale(std::int64_t cell) const {
    return is_blended ? pace : pace / max(flows[cell].depth, shallowest);
  }

  const Point* positions;
  const Cell* cells;
  const FacesBeyond* faces;
  const CellFlow* flows;
  const CellMixing* mixing;  ///< null unless that varies by cell
  SnapshotView nodes;
  std::int64_t first_cell;  ///< in the whole mesh
  double min_depth, pace;
  bool flow_on_cells;
  bool is_blended;  ///< with the window's other end
};

}  // namespace thalweg
