#include "tracking/river/table_maker.hpp"

#include "core/device.hpp"
#include "tracking/river/layers.hpp"

namespace thalweg {

void TableMaker::make_flow(const RiverPart& part, std::size_t end, int halves,
                           const std::vector<std::int32_t>& layer_of_band, Quad* triangles,
                           Quad* layers) {
  uploads_.reset();
  const PartView view(part, end, uploads_);
  const std::int64_t nodes = std::ssize(part.mesh.nodes);
  const std::int64_t cells = std::ssize(part.mesh.cells);
  const NodeMixing mixing(settings_.mixing, view.nodes.levels);
  Turbulence* turbulence = turbulence_.reserve_unset(nodes);
  for_each(
      "find turbulence at nodes", nodes, KOKKOS_LAMBDA(std::int64_t node) {
        turbulence[node] = turbulence_at(view.nodes, mixing, node);
      });
  for_each(
      "fill rows of triangles", cells, KOKKOS_LAMBDA(std::int64_t cell) {
        fill_triangle_rows(view, turbulence, cell, halves,
                           triangles + cell * halves * triangle_row::size);
      });
  if (view.nodes.levels == 0) return;

  const std::vector<double> bounds = bounds_of_layers(layer_of_band);
  const int count = layer_of_band.back() + 1;
  const LayerSharer sharer{view, count, uploads_(bounds), settings_.time.direction(),
                           profiles_.reserve_unset(nodes * (count + 1))};
  for_each(
      "integrate profiles", nodes,
      KOKKOS_LAMBDA(std::int64_t node) { sharer.integrate_profile(node); });
  for_each(
      "fill rows of layers", cells, KOKKOS_LAMBDA(std::int64_t cell) {
        sharer.fill(cell, halves, layers + cell * halves * count * layer_row::size);
      });
}

void TableMaker::make_nodes(const RiverPart& part, double water_density, SampledNode* nodes,
                            Level* columns) {
  const std::int64_t snapshots = std::ssize(part.snapshots);
  for (std::int64_t end = 0; end < snapshots; ++end) {
    uploads_.reset();
    const SnapshotView flow = view_of(part.snapshots[end], uploads_);
    for_each(
        "fill sampled nodes", std::ssize(part.mesh.nodes), KOKKOS_LAMBDA(std::int64_t node) {
          const std::int64_t row = node * snapshots + end;
          const double shear = flow.shear_velocity_at(node);
          nodes[row] = {flow.bed[node], flow.depth[node], flow.velocity[node],
                        water_density * (shear * shear)};
          for (int level = 0; level < flow.levels; ++level)
            columns[row * flow.levels + level] = flow.level(node, level);
        });
  }
}

}  // namespace thalweg
