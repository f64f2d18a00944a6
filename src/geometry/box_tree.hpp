#pragma once

#include <cstdint>
#include <vector>

#include "geometry/distance.hpp"

namespace thalweg {

/// A hierarchy of bounding boxes over some items, which are known by their index.
class BoxTree {
 public:
  explicit BoxTree(const std::vector<Box<double>>& boxes);

  const Box<double>& bounds() const { return nodes_.front().box; }

  /// Calls `visit(item)` in the leaves that are reached through boxes for which `enters(box)`.
  template <class Enters, class Visit>
  void search(const Enters& enters, const Visit& visit, std::int32_t index = 0) const {
    const Node& node = nodes_[index];
    if (!enters(node.box)) return;
    if (node.second == 0) return visit_leaf(node, visit);
    search(enters, visit, index + 1);
    search(enters, visit, node.second);
  }

  /// Calls `visit(item)` for those that may lie within `reach` of a point, the nearer ones first.
  /// It may lower `reach` as it goes.
  template <class Visit>
  void approach(const Point3& point, const double& reach, const Visit& visit,
                std::int32_t index = 0) const {
    const Node& node = nodes_[index];
    if (node.second == 0) return visit_leaf(node, visit);
    const double first = squared_gap(nodes_[index + 1].box, point);
    const double second = squared_gap(nodes_[node.second].box, point);
    if (min(first, second) <= reach * reach)
      approach(point, reach, visit, first <= second ? index + 1 : node.second);
    if (max(first, second) <= reach * reach)
      approach(point, reach, visit, first <= second ? node.second : index + 1);
  }

 private:
  struct Node {
    Box<double> box;
    std::int32_t begin, end;
    std::int32_t second = 0;  ///< child; the first follows the node. Zero in a leaf
  };

  static double squared_gap(const Box<double>& box, const Point3& point) {
    const Point3 gap = box.with({point, point}).size() - box.size();
    return dot(gap, gap);
  }

  template <class Visit>
  void visit_leaf(const Node& leaf, const Visit& visit) const {
    for (std::int32_t at = leaf.begin; at < leaf.end; ++at) visit(order_[at]);
  }

  void build(const std::vector<Box<double>>& boxes, std::int32_t begin, std::int32_t end);

  std::vector<Node> nodes_;
  std::vector<std::int32_t> order_;
};

/// A box of no size for each.
std::vector<Box<double>> boxes_at(const std::vector<Point3>& points);

}  // namespace thalweg
