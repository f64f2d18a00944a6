#pragma once

#include <cmath>
#include <span>
#include <vector>

#include "geometry/cell_blocks.hpp"

namespace thalweg::training {

/// Points on the host, in double precision, sorted into cells to find those near a place.
class Neighbours {
 public:
  /// `period` is zero along an axis that has none, and else at least twice the reach.
  Neighbours(std::span<const Point3> points, double reach, const Point3& period);

  /// Calls `visit(index, offset)` for each point within reach. The offset is from it to `at`.
  template <class Visit>
  void around(const Point3& at, const Visit& visit) const {
    const CellIndex own = cell_of(at);
    CellBlock near{};
    for (int axis = 0; axis < 3; ++axis) {
      const bool wraps = period_[axis] > 0 && cells_[axis] > 2;
      near.low[axis] = wraps ? own[axis] - 1 : max<std::int64_t>(own[axis] - 1, 0);
      near.high[axis] = wraps ? own[axis] + 2 : min(own[axis] + 2, cells_[axis]);
    }
    const Point3 place = wrapped(at);
    for_each_cell(near, [&](const CellIndex& cell) {
      const std::int64_t index = index_of(cell);
      for (std::int64_t slot = starts_[index]; slot < starts_[index + 1]; ++slot) {
        const Point3 offset = shortest(place - sorted_[slot], period_);
        if (dot(offset, offset) < reach_ * reach_) visit(order_[slot], offset);
      }
    });
  }

  /// Of an offset that is less than one and a half periods.
  static Point3 shortest(Point3 offset, const Point3& period) {
    for (int axis = 0; axis < 3; ++axis) {
      if (std::abs(offset[axis]) > period[axis] / 2)
        offset[axis] -= std::copysign(period[axis], offset[axis]);
    }
    return offset;
  }

 private:
  Point3 wrapped(Point3 point) const;
  CellIndex cell_of(const Point3& point) const;
  /// Of a cell that may lie one beyond the edge.
  std::int64_t index_of(CellIndex cell) const {
    for (int axis = 0; axis < 3; ++axis)
      cell[axis] = cell[axis] < 0 ? cells_[axis] - 1 : cell[axis] == cells_[axis] ? 0 : cell[axis];
    return (cell.z * cells_.y + cell.y) * cells_.x + cell.x;
  }

  double reach_;
  Point3 period_, corner_{}, side_{};
  CellIndex cells_{};
  std::vector<std::int64_t> starts_, order_;
  std::vector<Point3> sorted_;
};

}  // namespace thalweg::training
