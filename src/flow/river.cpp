#include "flow/river.hpp"

#include <algorithm>

#include "core/error.hpp"
#include "flow/layers.hpp"
#include "flow/readers/read_flow.hpp"

namespace thalweg {

River load_river(const RiverSettings& settings) {
  River river;
  {
    const FlowData data = read_flow(settings.file);
    river.mesh = make_mesh(data, settings.open_ends);
    river.flow = make_snapshot(river.mesh, data, settings);
  }
  const auto& cells = river.mesh.cells;
  if (std::none_of(cells.begin(), cells.end(),
                   [&](const Cell& cell) { return river.flow.is_wet(cell); })) {
    throw InputError(
        "{}: no cell is wet. The greatest depth is {:.3g} m and river.min_depth is {} m. Lower "
        "min_depth, or check the arrays: {}.",
        settings.file.string(), *std::max_element(river.flow.depth.begin(), river.flow.depth.end()),
        settings.min_depth, river.flow.notes.front());
  }
  if (!settings.file_3d.empty()) {
    add_layers(river.flow, river.mesh, read_flow(settings.file_3d), settings);
  }
  return river;
}

}  // namespace thalweg
