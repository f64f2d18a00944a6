#include "flow/discharge/open_edges.hpp"

#include <algorithm>
#include <cmath>
#include <set>
#include <unordered_map>

namespace thalweg {
namespace {

/// Tells openings from banks by the velocities alone. Those point a little through every bank, and
/// much through one that is drawn as a staircase; but what seems to leave by one edge of a bank
/// seems to come back by the next.
class OpeningFinder {
 public:
  OpeningFinder(const Mesh& mesh, const Snapshot& nodes, const FlowEstimate& flow,
                std::vector<CellEdge> outline)
      : mesh_(mesh),
        nodes_(nodes),
        flow_(flow),
        outline_(std::move(outline)),
        next_(outline_.size(), {none, none}) {
    std::unordered_map<std::int32_t, std::size_t> starting_at;
    for (std::size_t edge = 0; edge < outline_.size(); ++edge)
      starting_at[nodes_of(mesh, outline_[edge])[0]] = edge;
    for (std::size_t edge = 0; edge < outline_.size(); ++edge) {
      const auto after = starting_at.find(nodes_of(mesh, outline_[edge])[1]);
      if (after == starting_at.end() || next_[after->second][0] != none) continue;
      next_[edge][1] = after->second;
      next_[after->second][0] = edge;
    }
  }

  std::vector<CellEdge> find() const {
    const double river = typical_discharge(mesh_, flow_);
    std::vector<bool> seen(outline_.size());
    std::vector<bool> is_open(outline_.size());
    for (std::size_t edge = 0; edge < outline_.size(); ++edge) {
      if (seen[edge] || std::abs(sine(edge)) < least_sine) continue;
      const double sense = std::copysign(1.0, sine(edge));
      std::vector<std::size_t> run{edge};
      const std::array last = grow(run, {edge, edge}, [&](std::size_t, std::size_t next) {
        return sense * sine(next) >= least_sine;
      });
      for (const std::size_t member : run) seen[member] = true;
      if (!is_opening(run, last, sense, river)) continue;
      // It goes straight on where the flow meets it at a slant, and over dry ground.
      grow(run, last, [&](std::size_t from, std::size_t next) {
        const Point a = run_of(mesh_, outline_[from]);
        const Point b = run_of(mesh_, outline_[next]);
        return (carried(next) == 0 || sense * sine(next) > 1e-3) &&
               dot(a, b) > 0.95 * length(a) * length(b);
      });
      for (const std::size_t member : run) is_open[member] = true;
    }
    open_side_weirs(is_open, river);
    std::vector<CellEdge> open;
    for (std::size_t edge = 0; edge < outline_.size(); ++edge) {
      if (is_open[edge]) open.push_back(outline_[edge]);
    }
    return open;
  }

 private:
  static constexpr std::size_t none = ~std::size_t{0};
  static constexpr double least_sine = 0.2;

  double outflow(std::size_t edge) const { return flow_[outline_[edge]].discharge; }
  double carried(std::size_t edge) const {
    return flow_[outline_[edge]].area * flow_[outline_[edge]].speed;
  }
  /// Of the angle at which the flow leaves by an edge.
  double sine(std::size_t edge) const { return outflow(edge) / std::max(carried(edge), 1e-300); }

  /// Adds the edges beyond the `last` two while they `belong`, and returns the new last two.
  template <class Belong>
  std::array<std::size_t, 2> grow(std::vector<std::size_t>& run, std::array<std::size_t, 2> last,
                                  const Belong& belong) const {
    for (const int way : {0, 1}) {
      for (std::size_t next = next_[last[way]][way];
           next != none && next != last[1 - way] && belong(last[way], next);
           next = next_[next][way])
        run.push_back(last[way] = next);
    }
    return last;
  }

  /// The flow meets a long opening in a bank at a glancing angle, but with more water than the
  /// errors of the cells along it would make up.
  void open_side_weirs(std::vector<bool>& is_open, double river) const {
    constexpr double glancing_sine = 0.02;
    std::vector<bool> seen = is_open;
    for (std::size_t edge = 0; edge < outline_.size(); ++edge) {
      if (seen[edge] || std::abs(sine(edge)) < glancing_sine) continue;
      const double sense = std::copysign(1.0, sine(edge));
      std::vector<std::size_t> run{edge};
      grow(run, {edge, edge}, [&](std::size_t, std::size_t next) {
        return !seen[next] && sense * sine(next) >= glancing_sine;
      });
      double through = 0;
      double error = 0;
      for (const std::size_t member : run) {
        through += sense * outflow(member);
        double lost = 0;
        for (const FaceEstimate& face : flow_.cells[outline_[member].cell].faces)
          lost += face.discharge;
        error += std::abs(lost);
      }
      for (const std::size_t member : run) {
        seen[member] = true;
        is_open[member] = run.size() > 5 && through > std::max(0.25 * river, 2 * error);
      }
    }
  }

  /// At a node of a bank the water runs along the bank, and so in by one edge if out by the other.
  bool passes_at_nodes(std::size_t edge, double sense) const {
    const auto sine_at = [&](std::size_t one, int end) {
      const std::int32_t node = nodes_of(mesh_, outline_[one])[end];
      const Point run = run_of(mesh_, outline_[one]);
      const Point velocity = nodes_.velocity[node];
      return nodes_.wet[node] * sense * cross(velocity, run) /
             std::max(length(velocity) * length(run), 1e-300);
    };
    const std::size_t next = next_[edge][1];
    return std::min(sine_at(edge, 0), sine_at(edge, 1)) > 0.8 ||
           (next != none && std::min(sine_at(edge, 1), sine_at(next, 0)) > least_sine);
  }

  bool is_opening(const std::vector<std::size_t>& run, std::array<std::size_t, 2> last,
                  double sense, double river) const {
    if (!mesh_.flow_on_cells &&
        std::ranges::none_of(run, [&](std::size_t edge) { return passes_at_nodes(edge, sense); }))
      return false;
    double through = 0;
    double along = 0;
    for (const std::size_t member : run) {
      through += sense * outflow(member);
      along += carried(member);
    }
    const bool is_large = through >= 0.03 * river;
    if (run.size() > 3 && is_large && through > 0.45 * along) return true;
    std::vector<std::size_t> beside;
    grow(beside, last, [&](std::size_t, std::size_t next) { return sense * sine(next) < -1e-3; });
    double back = 0;
    for (const std::size_t member : beside) back -= sense * outflow(member);
    if (back > 0.3 * through) return false;
    return through > 0.8 * along ? through >= 0.005 * river
                                 : is_large && (run.size() > 3 || through > 0.5 * along);
  }

  const Mesh& mesh_;
  const Snapshot& nodes_;
  const FlowEstimate& flow_;
  std::vector<CellEdge> outline_;
  std::vector<std::array<std::size_t, 2>> next_;  ///< the edge before each, and the one after it
};

/// The first and the last cross-section, unless the river plainly runs along the second index.
std::vector<CellEdge> ends_of_grid(const Mesh& mesh, const FlowEstimate& flow,
                                   const std::vector<CellEdge>& outline) {
  std::vector<CellEdge> ends;
  std::array<double, 2> through{0, 0};  // the sides, and the ends
  for (const CellEdge side : outline) {
    const auto [from, to] = nodes_of(mesh, side);
    const std::int64_t section = from % mesh.along;
    const bool is_end = section == to % mesh.along && (section == 0 || section == mesh.along - 1);
    if (is_end) ends.push_back(side);
    through[is_end ? 1 : 0] += std::abs(flow[side].discharge);
  }
  return through[1] >= 0.1 * through[0] ? ends : std::vector<CellEdge>();
}

}  // namespace

double typical_discharge(const Mesh& mesh, const FlowEstimate& flow) {
  double moment = 0;
  Point low{infinity, infinity};
  Point high = -low;
  for (std::int32_t index = 0; index < std::ssize(mesh.cells); ++index) {
    if (!flow.cells[index].wet) continue;
    moment += mesh.area(mesh.cells[index]) * flow.unit_discharge(index);
    for (const Point corner : mesh.corners(mesh.cells[index])) {
      low = {std::min(low.x, corner.x), std::min(low.y, corner.y)};
      high = {std::max(high.x, corner.x), std::max(high.y, corner.y)};
    }
  }
  return moment > 0 ? moment / length(high - low) : 0;
}

std::vector<CellEdge> find_open_edges(const Mesh& mesh, const Snapshot& nodes,
                                      const FlowEstimate& flow, const Connections& connections) {
  std::set<CellEdge> mouths;
  for (const Mouth& mouth : connections.mouths) mouths.insert({mouth.cell, mouth.edge});
  const auto is_mouth = [&](CellEdge side) { return mouths.contains(side); };
  std::vector<CellEdge> open = connections.listed.value_or(std::vector<CellEdge>());
  std::erase_if(open, is_mouth);
  if (connections.is_whole_list || (connections.listed && !flow.own_faces)) return open;
  std::vector<CellEdge> outline = outline_of(mesh);
  std::erase_if(outline, is_mouth);
  if (flow.own_faces) {
    std::ranges::copy_if(outline, std::back_inserter(open),
                         [&](CellEdge side) { return flow[side].discharge != 0; });
    return open;
  }
  if (mesh.along > 0) open = ends_of_grid(mesh, flow, outline);
  for (const CellEdge side : OpeningFinder(mesh, nodes, flow, std::move(outline)).find())
    open.push_back(side);
  return open;
}

}  // namespace thalweg
