#pragma once

// Distances to a Volume as kernels see them: interpolated in a coarse grid, whose cells near the
// surface are bricks of finer ones.

#include <cstdint>

#include "geometry/distance.hpp"

namespace thalweg {

struct DistanceGrid {
  static constexpr int brick_cells = 4;  ///< along each side
  static constexpr int brick_nodes = brick_cells + 1;

  const float* coarse = nullptr;
  const std::int32_t* bricks = nullptr;  ///< the one of each coarse cell, or -1
  const float* fine = nullptr;
  /// The coarse cells that are held, counted from the solid's centre. In two dimensions there is
  /// one layer of nodes.
  Box<std::int32_t> cells{};
  float per_cell = 0;
  float margin = 0;  ///< how far it reaches beyond the bounds of the solid
  Flag is_flat = false;

  /// Beyond the grid, the distance is to its edge and on from there.
  THALWEG_CALLED NearestSurface<float> nearest(const Vec3<float>& point) const {
    Vec3<std::int32_t> cell{};
    Vec3<float> share{};
    Vec3<float> beyond{};
    for (int axis = 0; axis < 3; axis += is_flat ? 2 : 1) {
      const float at = point[axis] * per_cell;
      const float held = clamp(at, to_real(cells.low[axis]), to_real(cells.high[axis]));
      const std::int32_t whole = min(truncate(floor(held)), cells.high[axis] - 1);
      beyond[axis] = at - held;
      share[axis] = held - to_real(whole);
      cell[axis] = whole - cells.low[axis];
    }
    const Vec3<std::int32_t> size = cells.size();
    const std::int64_t brick = bricks[(std::int64_t{cell.z} * size.y + cell.y) * size.x + cell.x];
    NearestSurface<float> found;
    if (brick < 0) {
      found = interpolate(coarse, {size.x + 1, is_flat ? 1 : size.y + 1}, cell, share);
    } else {
      for (int axis = 0; axis < 3; ++axis) {
        cell[axis] = min(truncate(share[axis] * brick_cells), brick_cells - 1);
        share[axis] = share[axis] * brick_cells - to_real(cell[axis]);
      }
      const int across = is_flat ? 1 : brick_nodes;
      found = interpolate(fine + brick * brick_nodes * across * brick_nodes, {brick_nodes, across},
                          cell, share);
    }
    found.distance += length(beyond) / per_cell;
    return found;
  }

 private:
  THALWEG_INLINE NearestSurface<float> interpolate(const float* values, Vec2<std::int64_t> nodes,
                                                   const Vec3<std::int32_t>& cell,
                                                   const Vec3<float>& share) const {
    const float* first = values + (cell.z * nodes.y + cell.y) * nodes.x + cell.x;
    float value = 0;
    Vec3<float> slope{};
    for (int edge = 0; edge < 4; ++edge) {
      const bool is_far = (edge & 1) != 0;
      const bool is_high = (edge & 2) != 0;
      const float* pair =
          first + (is_far && !is_flat ? nodes.x : 0) + (is_high ? nodes.x * nodes.y : 0);
      const float along = blend(pair[0], pair[1], share.x);
      const float weight_y = is_far ? share.y : 1 - share.y;
      const float weight_z = is_high ? share.z : 1 - share.z;
      value += weight_y * weight_z * along;
      slope.x += weight_y * weight_z * (pair[1] - pair[0]);
      slope.y += is_flat ? 0 : (is_far ? weight_z : -weight_z) * along;
      slope.z += (is_high ? weight_y : -weight_y) * along;
    }
    return {value, from_centre(slope, Vec3<float>{0, 0, 1}).normal};
  }
};

}  // namespace thalweg
