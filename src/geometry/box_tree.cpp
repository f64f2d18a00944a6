#include "geometry/box_tree.hpp"

#include <algorithm>
#include <numeric>

namespace thalweg {

BoxTree::BoxTree(const std::vector<Box<double>>& boxes) : order_(boxes.size()) {
  std::iota(order_.begin(), order_.end(), 0);
  build(boxes, 0, static_cast<std::int32_t>(boxes.size()));
}

void BoxTree::build(const std::vector<Box<double>>& boxes, std::int32_t begin, std::int32_t end) {
  constexpr int in_leaf = 3;
  Box<double> all = nowhere;
  Box<double> centres = nowhere;
  for (std::int32_t at = begin; at < end; ++at) {
    const Box<double>& box = boxes[order_[at]];
    all = all.with(box);
    centres = centres.with({box.centre(), box.centre()});
  }
  const std::size_t index = nodes_.size();
  nodes_.push_back({all, begin, end});
  if (end - begin <= in_leaf) return;
  const int axis = longest_axis(centres.size());
  const std::int32_t middle = begin + (end - begin) / 2;
  std::nth_element(order_.begin() + begin, order_.begin() + middle, order_.begin() + end,
                   [&](std::int32_t a, std::int32_t b) {
                     return boxes[a].centre()[axis] < boxes[b].centre()[axis];
                   });
  build(boxes, begin, middle);
  nodes_[index].second = static_cast<std::int32_t>(nodes_.size());
  build(boxes, middle, end);
}

std::vector<Box<double>> boxes_at(const std::vector<Point3>& points) {
  std::vector<Box<double>> boxes;
  boxes.reserve(points.size());
  for (const Point3& point : points) boxes.push_back({point, point});
  return boxes;
}

}  // namespace thalweg
