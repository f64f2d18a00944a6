#include "training/neighbours.hpp"

#include <numeric>

namespace thalweg::training {

Neighbours::Neighbours(std::span<const Point3> points, double reach, const Point3& period)
    : reach_(reach), period_(period), order_(points.size()), sorted_(points.size()) {
  const Box<double> bounds = box_around(points);
  corner_ = bounds.low;
  // Cells grow where spray would make them far outnumber the points.
  for (double side = reach; cells_.x == 0 || cells_in({{}, cells_}) > 8 * std::ssize(points) + 64;
       side *= 2) {
    for (int axis = 0; axis < 3; ++axis) {
      const double size = period[axis] > 0 ? period[axis] : bounds.size()[axis];
      cells_[axis] = static_cast<std::int64_t>(clamp(size / side, 1, 1e6));
      side_[axis] = max(size / static_cast<double>(cells_[axis]), side);
    }
  }
  std::vector<std::int64_t> homes(points.size());
  starts_.assign(cells_in({{}, cells_}) + 2, 0);
  for (std::size_t index = 0; index < points.size(); ++index) {
    homes[index] = index_of(cell_of(points[index]));
    ++starts_[homes[index] + 2];
  }
  std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
  for (std::int64_t index = 0; index < std::ssize(points); ++index) {
    const std::int64_t slot = starts_[homes[index] + 1]++;
    order_[slot] = index;
    sorted_[slot] = wrapped(points[index]);
  }
}

Point3 Neighbours::wrapped(Point3 point) const {
  for (int axis = 0; axis < 3; ++axis) {
    if (period_[axis] > 0)
      point[axis] -= period_[axis] * std::floor((point[axis] - corner_[axis]) / period_[axis]);
  }
  return point;
}

CellIndex Neighbours::cell_of(const Point3& point) const {
  const Point3 offset = wrapped(point) - corner_;
  CellIndex cell{};
  for (int axis = 0; axis < 3; ++axis)
    cell[axis] = static_cast<std::int64_t>(
        clamp(offset[axis] / side_[axis], 0, static_cast<double>(cells_[axis] - 1)));
  return cell;
}

}  // namespace thalweg::training
