#include "flow/discharge/balance.hpp"

#include <algorithm>
#include <cmath>

#include "flow/discharge/fans.hpp"
#include "flow/discharge/mouths.hpp"
#include "flow/discharge/network.hpp"
#include "flow/discharge/velocity_fit.hpp"

namespace thalweg {
namespace {

/// Metres a second. A cell that loses water faster than any evaporation loses its particles too.
constexpr double fastest_evaporation = 1e-6;

/// The unknowns are a potential in each wet control volume and in each structure. The change
/// of a discharge is its face's conductance times the fall of the potential across it.
class FlowBalancer {
 public:
  FlowBalancer(const Mesh& mesh, const Connections& connections,
               const std::vector<const FlowEstimate*>& ends, double seconds,
               const std::vector<double>& sources)
      : mesh_(mesh),
        connections_(connections),
        ends_(ends),
        sources_(sources),
        unknown_of_(mesh.cells.size(), ground) {
    field_.wet.resize(mesh.cells.size());
    for_each_control_volume(mesh, [&](std::int32_t first, std::int32_t end) {
      const CellEstimate& before = ends.front()->cells[first];
      const CellEstimate& after = ends.back()->cells[first];
      if (!before.wet && !after.wet) return;
      double area = 0;
      for (std::int32_t cell = first; cell < end; ++cell) {
        field_.wet[cell] = 1;
        unknown_of_[cell] = static_cast<std::int32_t>(areas_.size());
        area += mesh.area(mesh.cells[cell]);
      }
      areas_.push_back(area);
      const double growth =
          ends.size() > 1 ? area * (double{after.depth} - before.depth) / seconds : 0;
      outflows_.push_back(source_in(first) - growth);
      field_.diverges = field_.diverges || outflows_.back() != 0;
    });
    first_structure_ = static_cast<std::int32_t>(areas_.size());
    areas_.resize(areas_.size() + connections.structures.size(), 0);
    outflows_.resize(areas_.size(), 0);
    classify_faces();
  }

  DischargeField run() {
    for (std::size_t end = 0; end < ends_.size(); ++end)
      field_.ends.push_back(balance_end(*ends_[end], *ends_[ends_.size() - 1 - end]));
    measure();
    for (std::size_t end = 0; end < ends_.size(); ++end)
      fit_velocities(mesh_, *ends_[end], field_, end);
    return std::move(field_);
  }

 private:
  double source_in(std::int32_t cell) const {
    return sources_.empty() ? 0 : sources_[mesh_.cells[cell].source];
  }

  void classify_faces() {
    field_.kinds.assign(mesh_.cells.size(), {});
    for (std::int32_t cell = 0; cell < std::ssize(mesh_.cells); ++cell) {
      if (field_.wet[cell] == 0) continue;
      for_each_side(mesh_, cell, [&](CellEdge side) {
        const std::optional<CellEdge> twin = twin_of(mesh_, side);
        const bool is_wet = (*ends_.front())[side].area > 0 || (*ends_.back())[side].area > 0;
        FaceKind& kind = field_.kinds[cell][side.edge];
        if (twin && (is_wet || unknown_of_[twin->cell] == unknown_of_[cell])) {
          kind = FaceKind::inner;
        } else if (is_wet && (ends_.front()->cells[cell].is_open(side.edge) ||
                              ends_.back()->cells[cell].is_open(side.edge))) {
          kind = FaceKind::open;
        }
      });
    }
    for (const Mouth& mouth : connections_.mouths) {
      field_.diverges = field_.diverges || mouth.edge == Mouth::inside;
      if (mouth.edge != Mouth::inside) field_.kinds[mouth.cell][mouth.edge] = FaceKind::mouth;
    }
  }

  /// Calls `visit(edge, unknown beyond it)` once for each face between unknowns, and each open
  /// edge.
  template <class Visit>
  void for_each_face(const Visit& visit) const {
    for (std::int32_t cell = 0; cell < std::ssize(mesh_.cells); ++cell) {
      for (std::int32_t edge = 0; edge < 4; ++edge) {
        const FaceKind kind = field_.kinds[cell][edge];
        const std::int32_t beyond =
            kind == FaceKind::inner ? unknown_of_[mesh_.cells[cell].neighbours[edge]] : ground;
        if (kind == FaceKind::open || beyond > unknown_of_[cell])
          visit(CellEdge{cell, edge}, beyond);
      }
    }
  }

  Point centre_of(std::int32_t cell) const {
    const std::int32_t hub = mesh_.centres[mesh_.cells[cell].source];
    return hub >= 0 ? mesh_.nodes[hub] : mesh_.centre(mesh_.cells[cell]);
  }

  /// In proportion to depth times speed, which keeps the change out of still water. The other end's
  /// flow gives water a way where this one has none, as at slack tide or on ground about to flood.
  double conductance(CellEdge side, const FlowEstimate& flow, const FlowEstimate& other) const {
    const FaceEstimate& own = flow[side];
    const FaceEstimate& then = other[side];
    const std::int32_t beyond = mesh_.cells[side.cell].neighbours[side.edge];
    const double distance =
        length((beyond >= 0 ? centre_of(beyond) : middle_of(mesh_, side)) - centre_of(side.cell));
    // An edge that only the flow itself shows to be open is as open as that flow makes it.
    if (field_.kind(side) == FaceKind::open && (flow.own_faces || !connections_.listed))
      return (std::abs(own.discharge) + 0.3 * std::abs(then.discharge)) / distance;
    const double slowest = 0.01 * std::max(flow.mean_speed, other.mean_speed) + 1e-9;
    return (own.area + 1e-3 * then.area) * (own.speed + 0.3 * then.speed + slowest) / distance;
  }

  std::vector<MouthEstimate> mouths_in(const FlowEstimate& flow, const FlowEstimate& other) const {
    std::vector<double> conductances;
    for (const Mouth& mouth : connections_.mouths) {
      double& sum = conductances.emplace_back(field_.wet[mouth.cell] * 1e-12);
      for_each_side(mesh_, mouth.cell, [&](CellEdge side) {
        const std::int32_t next = mesh_.cells[side.cell].neighbours[side.edge];
        const bool is_spoke = next >= 0 && unknown_of_[next] == unknown_of_[side.cell];
        if (!is_spoke && (mouth.edge == Mouth::inside || mouth.edge == side.edge))
          sum += conductance(side, flow, other);
      });
    }
    return estimate_mouths(mesh_, connections_, flow, conductances);
  }

  std::vector<double> find_potentials(const FlowEstimate& flow, const FlowEstimate& other,
                                      const std::vector<MouthEstimate>& mouths) const {
    std::vector<Conductance> network;
    network.reserve(2 * areas_.size());
    std::vector<double> supply = outflows_;
    const auto add = [&](std::int32_t from, std::int32_t to, double discharge, double weight) {
      supply[from] -= discharge;
      if (to != ground) supply[to] += discharge;
      if (weight > 0) network.push_back({from, to, weight});
    };
    for_each_face([&](CellEdge side, std::int32_t beyond) {
      add(unknown_of_[side.cell], beyond, flow[side].discharge, conductance(side, flow, other));
    });
    for (std::size_t index = 0; index < mouths.size(); ++index) {
      const Mouth& mouth = connections_.mouths[index];
      if (field_.wet[mouth.cell] != 0) {
        add(unknown_of_[mouth.cell], first_structure_ + mouth.structure, mouths[index].discharge,
            mouths[index].weight);
      }
    }
    return solve_network(network, std::move(supply), areas_);
  }

  DischargeField::Moment balance_end(const FlowEstimate& flow, const FlowEstimate& other) {
    const std::vector<MouthEstimate> mouths = mouths_in(flow, other);
    const std::vector<double> potentials = find_potentials(flow, other, mouths);
    const auto fall = [&](std::int32_t cell, std::int32_t beyond) {
      return potentials[unknown_of_[cell]] - (beyond == ground ? 0 : potentials[beyond]);
    };
    DischargeField::Moment moment{std::vector<CellFlow>(mesh_.cells.size()),
                                  std::vector<float>(mouths.size(), 0)};
    for_each_face([&](CellEdge side, std::int32_t beyond) {
      const auto discharge = static_cast<float>(
          flow[side].discharge + conductance(side, flow, other) * fall(side.cell, beyond));
      moment.cells[side.cell].discharge[side.edge] = discharge;
      if (const auto twin = twin_of(mesh_, side))
        moment.cells[twin->cell].discharge[twin->edge] = -discharge;
    });
    for (std::int32_t cell = 0; cell < std::ssize(mesh_.cells); ++cell) {
      if (field_.wet[cell] == 0) continue;
      moment.cells[cell].depth = flow.cells[cell].depth;
      const double rate = source_in(cell) / areas_[unknown_of_[cell]];
      const auto share = static_cast<float>(std::abs(rate) * mesh_.area(mesh_.cells[cell]));
      if (rate > 0) moment.cells[cell].inflow = share;
      if (rate < -fastest_evaporation) moment.cells[cell].withdrawal = share;
    }
    for (std::size_t index = 0; index < mouths.size(); ++index) {
      const Mouth& mouth = connections_.mouths[index];
      if (field_.wet[mouth.cell] == 0) continue;
      const float entering = moment.mouths[index] = static_cast<float>(
          mouths[index].discharge +
          mouths[index].weight * fall(mouth.cell, first_structure_ + mouth.structure));
      CellFlow& cell = moment.cells[mouth.cell];
      if (mouth.edge != Mouth::inside) {
        cell.discharge[mouth.edge] = entering;
      } else {
        (entering > 0 ? cell.withdrawal : cell.inflow) += std::abs(entering);
      }
    }
    fill_fans(mesh_, flow, field_.wet, moment.cells);
    return moment;
  }

  void measure() {
    WaterBalance& sums = field_.balance;
    const auto add = [](double outflow, double& in, double& out) {
      (outflow > 0 ? out : in) += 0.5 * std::abs(outflow);
    };
    const auto add_to_both = [&](double outflow) {
      add(outflow, sums.inflow, sums.outflow);
      add(outflow, sums.model_inflow, sums.model_outflow);
    };
    std::array<double, 2> totals{0, 0};  // before and after
    double change = 0;
    for_each_face([&](CellEdge side, std::int32_t beyond) {
      const std::array given{(*ends_.front())[side].discharge, (*ends_.back())[side].discharge};
      const double before = 0.5 * (given[0] + given[1]);
      const double after = field_.discharge(side, 0.5);
      change += std::abs(after - before);
      // Water that moves by less than 0.1 mm/s is at rest, however its discharges change.
      totals[0] +=
          0.5 * (std::abs(given[0]) + std::abs(given[1])) + 1e-4 * (*ends_.back())[side].area;
      totals[1] += std::abs(after);
      for (int end = 0; beyond == ground && end < 2; ++end) {
        add(field_.discharge(side, end), sums.inflow, sums.outflow);
        add(given[end], sums.model_inflow, sums.model_outflow);
      }
    });
    sums.correction = change / std::max({totals[0], totals[1], 1e-300});
    for (std::int32_t cell = 0; cell < std::ssize(mesh_.cells); ++cell)
      sums.volume += mesh_.area(mesh_.cells[cell]) * field_.depth(cell, 0.5);
    for (const double source : sources_) add_to_both(-2 * source);
    for (std::size_t index = 0; index < connections_.mouths.size(); ++index) {
      const Mouth& mouth = connections_.mouths[index];
      if (connections_.structures[mouth.structure].ends[1 - mouth.end].is_absent())
        add_to_both(field_.ends.front().mouths[index] + field_.ends.back().mouths[index]);
    }
  }

  const Mesh& mesh_;
  const Connections& connections_;
  const std::vector<const FlowEstimate*>& ends_;
  const std::vector<double>& sources_;
  std::vector<std::int32_t> unknown_of_;  ///< each cell
  std::int32_t first_structure_ = 0;
  // Of each unknown.
  std::vector<double> areas_;
  std::vector<double> outflows_;  ///< what its discharges must add up to
  DischargeField field_;
};

}  // namespace

DischargeField balance_flow(const Mesh& mesh, const Connections& connections,
                            const std::vector<const FlowEstimate*>& ends, double seconds,
                            const std::vector<double>& sources) {
  return FlowBalancer(mesh, connections, ends, seconds, sources).run();
}

}  // namespace thalweg
