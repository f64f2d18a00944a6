#pragma once

#include "core/buffer.hpp"
#include "tracking/output/sampler.hpp"
#include "tracking/river/layer_rows.hpp"
#include "tracking/river/triangle_rows.hpp"

namespace thalweg {

/// The kernels that turn a part of the river into the tables of one window.
class TableMaker {
 public:
  explicit TableMaker(const TrackerSettings& settings) : settings_(settings) {}

  /// `halves` rows for each cell, at one end of the window. Without layers, `layers` is not
  /// touched.
  void make_flow(const RiverPart& part, std::size_t end, int halves,
                 const std::vector<std::int32_t>& layer_of_band, Quad* triangles, Quad* layers);

  /// With two snapshots, each node is followed by itself in the second.
  void make_nodes(const RiverPart& part, double water_density, SampledNode* nodes, Level* columns);

 private:
  const TrackerSettings& settings_;
  Uploads uploads_;
  Buffer<Turbulence> turbulence_{"turbulence at nodes"};
  Buffer<LayerFlow> profiles_{"profiles at nodes"};
};

}  // namespace thalweg
