#include "tracking/frame_layout.hpp"

#include <limits>

namespace thalweg {

FrameLayout tracker_layout(std::int64_t particles) {
  constexpr h5::Type index = h5::Type::int64;
  return {
      particles,
      {{"coordinates/x", "", "meters", "x of each particle"},
       {"coordinates/y", "", "meters", "y of each particle"},
       {"coordinates/z", "", "meters", "Elevation of each particle"},
       {"properties/bedelev", "BedElevation", "meters", "Elevation of the bed below it"},
       {"properties/wse", "WaterSurfaceElevation", "meters", "Elevation of the surface above it"},
       {"properties/depth", "Depth", "meters", "Depth of the water where it is"},
       {"properties/htabvbed", "HeightAboveBed", "meters", "Its height above the bed"},
       {"properties/velvec", "VelocityVector", "meters per second",
        "Velocity of the water where it is", h5::Type::float64, 3},
       {"properties/cellidx2d", "CellIndex2D", "None", "Its cell in the 2D mesh", index},
       {"properties/cellidx3d", "CellIndex3D", "None", "Its cell in the 3D mesh", index}}};
}

ResultGrid result_grid(const River& river, bool with_coordinates) {
  const auto& [mesh, flow] = river;
  ResultGrid grid{mesh.along, mesh.across, std::max(flow.levels, 1), {}, {}, {}};
  for (int level = 0; with_coordinates && level < grid.levels; ++level) {
    for (std::int32_t node = 0; node < std::ssize(mesh.nodes); ++node) {
      grid.x.push_back(mesh.nodes[node].x);
      grid.y.push_back(mesh.nodes[node].y);
      grid.z.push_back(flow.bed[node] + (flow.levels > 0 ? flow.level(node, level).height : 0));
    }
  }
  return grid;
}

std::vector<const void*> FrameRows::fill(Range columns, std::span<const Sample> samples) {
  constexpr double nan = std::numeric_limits<double>::quiet_NaN();
  constexpr float nan_float = std::numeric_limits<float>::quiet_NaN();
  static constexpr Sample absent{
      0, {nan, nan}, nan, nan, nan_float, {nan_float, nan_float, nan_float}, -1, -1};
  const std::size_t count = columns.size();
  sample_of_.assign(count, &absent);
  for (const Sample& sample : samples) sample_of_[sample.column - columns.begin] = &sample;
  for (auto* row : {&x_, &y_, &z_, &bed_, &surface_, &depth_, &height_}) row->resize(count);
  velocity_.resize(count);
  cell_2d_.resize(count);
  cell_3d_.resize(count);
  for (std::size_t column = 0; column < count; ++column) {
    const Sample& sample = *sample_of_[column];
    x_[column] = sample.position.x;
    y_[column] = sample.position.y;
    height_[column] = sample.fraction * sample.depth;
    z_[column] = sample.bed + height_[column];
    bed_[column] = sample.bed;
    surface_[column] = sample.bed + sample.depth;
    depth_[column] = sample.depth;
    velocity_[column] = {sample.velocity.x, sample.velocity.y, sample.velocity.z};
    cell_2d_[column] = sample.cell;
    cell_3d_[column] = sample.layer < 0 ? -1 : sample.cell + sample.layer * cells_in_layer_;
  }
  return {x_.data(),     y_.data(),      z_.data(),        bed_.data(),     surface_.data(),
          depth_.data(), height_.data(), velocity_.data(), cell_2d_.data(), cell_3d_.data()};
}

}  // namespace thalweg
