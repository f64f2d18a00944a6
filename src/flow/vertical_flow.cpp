#include "flow/vertical_flow.hpp"

#include <algorithm>

namespace thalweg {
namespace {

/// Gradients at the nodes: the mean of those in the wet cells around each, weighted by area.
class NodalGradient {
 public:
  NodalGradient(const Mesh& mesh, const Snapshot& flow) : mesh_(mesh), weights_(mesh.nodes.size()) {
    for (const Cell& cell : mesh.cells) {
      if (!flow.is_wet(cell)) continue;
      const CellMap<double> map = mesh.map(cell);
      const double area = mesh.area(cell);
      parts_.push_back({&cell, map.locate(map.offset(middle_of(cell))), area});
      for (int corner = 0; corner < corners_of(cell); ++corner)
        weights_[cell.nodes[corner]] += area;
    }
  }

  template <class Value>
  std::vector<Point> of(const Value& value) const {
    std::vector<Point> gradients(weights_.size(), Point{0, 0});
    for (const Part& part : parts_) {
      const Point gradient = part.middle.gradient(mesh_.over(*part.cell, value));
      for (int corner = 0; corner < corners_of(*part.cell); ++corner) {
        const std::int32_t node = part.cell->nodes[corner];
        gradients[node] = gradients[node] + part.area / weights_[node] * gradient;
      }
    }
    return gradients;
  }

 private:
  struct Part {
    const Cell* cell;
    LocalFrame<double> middle;
    double area;
  };

  static int corners_of(const Cell& cell) { return cell.is_triangle() ? 3 : 4; }

  const Mesh& mesh_;
  std::vector<Part> parts_;
  std::vector<double> weights_;
};

double fraction_of(const Snapshot& flow, std::int32_t node, int level) {
  return flow.level(node, level).height / std::max(flow.depth[node], 1e-9);
}

}  // namespace

void set_crossing_from_velocity(Snapshot& flow, const Mesh& mesh) {
  const NodalGradient gradient(mesh, flow);
  const std::vector<Point> bed = gradient.of([&](std::int32_t node) { return flow.bed[node]; });
  const std::vector<Point> depth = gradient.of([&](std::int32_t node) { return flow.depth[node]; });
  for (std::int32_t node = 0; node < std::ssize(mesh.nodes); ++node) {
    for (int index = 0; index < flow.levels; ++index) {
      Level& level = flow.columns[static_cast<std::size_t>(node) * flow.levels + index];
      const Point slope = bed[node] + fraction_of(flow, node, index) * depth[node];
      level.crossing = static_cast<float>(level.velocity.z -
                                          dot(Point{level.velocity.x, level.velocity.y}, slope));
    }
  }
}

void set_crossing_from_continuity(Snapshot& flow, const Mesh& mesh) {
  const NodalGradient gradient(mesh, flow);
  const auto nodes = static_cast<std::int32_t>(mesh.nodes.size());
  std::vector<double> below(nodes, 0);    // div(h u) at the level below
  std::vector<double> outflow(nodes, 0);  // its integral from the bed up
  for (int index = 0; index < flow.levels; ++index) {
    const auto x = gradient.of(
        [&](std::int32_t node) { return flow.depth[node] * flow.level(node, index).velocity.x; });
    const auto y = gradient.of(
        [&](std::int32_t node) { return flow.depth[node] * flow.level(node, index).velocity.y; });
    for (std::int32_t node = 0; node < nodes; ++node) {
      const double divergence = x[node].x + y[node].y;
      const double fraction = fraction_of(flow, node, index);
      outflow[node] += index == 0 ? fraction * divergence
                                  : 0.5 * (below[node] + divergence) *
                                        (fraction - fraction_of(flow, node, index - 1));
      below[node] = divergence;
      flow.columns[static_cast<std::size_t>(node) * flow.levels + index].crossing =
          static_cast<float>(-outflow[node]);
    }
  }
  // What the whole column loses moves the surface, or is the model's error: it is spread evenly.
  for (std::int32_t node = 0; node < nodes; ++node) {
    const double total =
        outflow[node] + below[node] * (1 - fraction_of(flow, node, flow.levels - 1));
    for (int index = 0; index < flow.levels; ++index) {
      flow.columns[static_cast<std::size_t>(node) * flow.levels + index].crossing +=
          static_cast<float>(total * fraction_of(flow, node, index));
    }
  }
}

}  // namespace thalweg
