#include "flow/discharge/mouths.hpp"

#include <algorithm>
#include <cmath>

namespace thalweg {
namespace {

/// Sums over the wet mouths at one end of a structure.
struct EndSums {
  double room = 0;     ///< of water: areas of faces, or volumes of cells
  double forward = 0;  ///< what the flow takes through its edges the way that the structure flows
  double level = -infinity;
};

bool lets_water_pass(const Structure& structure, const std::array<EndSums, 2>& sums) {
  const int higher = sums[1].level > sums[0].level ? 1 : 0;
  return structure.ends[higher].is_inlet && sums[higher].level > structure.ends[higher].sill;
}

}  // namespace

std::vector<MouthEstimate> estimate_mouths(const Mesh& mesh, const Connections& connections,
                                           const FlowEstimate& flow,
                                           const std::vector<double>& conductances) {
  const std::vector<Mouth>& mouths = connections.mouths;
  const auto through_edge = [&](const Mouth& mouth) -> double {
    return mouth.edge == Mouth::inside ? 0 : flow[{mouth.cell, mouth.edge}].discharge;
  };
  const auto wanted_by = [&](const Mouth& mouth) {
    return (mouth.end == 0 ? 1 : -1) * flow.structure_discharges[mouth.structure].value_or(0);
  };
  const auto forward_by = [&](const Mouth& mouth) {
    return std::max(std::copysign(1.0, wanted_by(mouth)) * through_edge(mouth), 0.0);
  };
  const auto room_at = [&](const Mouth& mouth) {
    return 1e-9 + (mouth.edge == Mouth::inside
                       ? mesh.area(mesh.cells[mouth.cell]) * flow.cells[mouth.cell].depth
                       : flow[{mouth.cell, mouth.edge}].area);
  };
  std::vector<std::array<EndSums, 2>> sums(connections.structures.size());
  for (std::size_t index = 0; index < mouths.size(); ++index) {
    const Mouth& mouth = mouths[index];
    if (conductances[index] == 0) continue;
    EndSums& end = sums[mouth.structure][mouth.end];
    end.room += room_at(mouth);
    end.forward += forward_by(mouth);
    end.level = std::max<double>(end.level, flow.cells[mouth.cell].level);
  }

  std::vector<MouthEstimate> found(mouths.size());
  for (std::size_t index = 0; index < mouths.size(); ++index) {
    const Mouth& mouth = mouths[index];
    const Structure& structure = connections.structures[mouth.structure];
    const EndSums& own = sums[mouth.structure][mouth.end];
    const bool has_one_end = structure.ends[1 - mouth.end].is_absent();
    if (conductances[index] == 0 ||
        (!has_one_end && sums[mouth.structure][1 - mouth.end].room == 0))
      continue;
    if (flow.structure_discharges[mouth.structure]) {
      const double wanted = wanted_by(mouth);
      const double share = own.forward > 0.5 * std::abs(wanted) ? forward_by(mouth) / own.forward
                                                                : room_at(mouth) / own.room;
      const double freedom = has_one_end || wanted == 0 ? 0 : structure.is_fixed ? 1e-6 : 0.1;
      found[index] = {share * wanted, freedom * share * conductances[index]};
    } else if (!has_one_end && lets_water_pass(structure, sums[mouth.structure])) {
      // Within cells nothing shows a structure's discharge but the water that goes missing around
      // it. Balancing finds that, if the structure is the easiest way for it.
      const bool is_idle =
          flow.own_faces && mouth.edge != Mouth::inside && through_edge(mouth) == 0;
      const double freedom = mouth.edge == Mouth::inside ? 10 : is_idle ? 1e-4 : 1;
      found[index] = {through_edge(mouth), freedom * conductances[index]};
    }
  }
  return found;
}

}  // namespace thalweg
