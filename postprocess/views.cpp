#include "postprocess/views.hpp"

#include <fmt/format.h>

#include <array>
#include <numeric>

#include "core/vec.hpp"
#include "postprocess/binning.hpp"

namespace thalweg {
namespace {

using Points = std::vector<Vec3<double>>;

constexpr const char* share_name = "FractionalParticleCount";

xdmf::Item item(const std::string& path, const h5::Shape& shape,
                h5::Type type = h5::Type::float64) {
  return {view_file_name, path, shape, type == h5::Type::int64};
}

xdmf::Item add_points(h5::File& views, const std::string& path, const Points& points) {
  const h5::Shape shape{std::ssize(points), 3};
  views.add(path, h5::Type::float64, shape).write_all(&points.data()->x);
  return item(path, shape);
}

xdmf::Item add_vertices(h5::File& views, const std::string& path, std::int64_t count) {
  constexpr std::int64_t batch = 65536;
  h5::Dataset dataset = views.add(path, h5::Type::int64, {count});
  std::vector<std::int64_t> indices(batch);
  for (std::int64_t first = 0; first < count; first += batch) {
    std::iota(indices.begin(), indices.end(), first);
    dataset.write({{first}, {std::min(batch, count - first)}}, indices.data());
  }
  return item(path, {count}, h5::Type::int64);
}

xdmf::Item copy_positions(const Result& result, std::int64_t frame, h5::File& views) {
  const std::string path = fmt::format("particles/{}/xyz", frame);
  h5::Dataset target = views.add(path, h5::Type::float64, {result.columns, 3});
  const std::array axes{result.file.dataset("coordinates/x"), result.file.dataset("coordinates/y"),
                        result.file.dataset("coordinates/z")};
  std::vector<double> interleaved;
  result.for_each_slab([&](Range columns) {
    interleaved.resize(3 * columns.size());
    for (std::size_t axis = 0; axis < 3; ++axis) {
      const auto values = axes[axis].read<double>({{frame, columns.begin}, {1, columns.size()}});
      for (std::size_t at = 0; at < values.size(); ++at) interleaved[3 * at + axis] = values[at];
    }
    target.write({{columns.begin, 0}, {columns.size(), 3}}, interleaved.data());
  });
  return item(path, {result.columns, 3});
}

std::vector<xdmf::Frame> particle_frames(const Result& result, h5::File& views) {
  const xdmf::Item vertices = add_vertices(views, "particles/vertices", result.columns);
  std::vector<xdmf::Frame> frames;
  for (const double time : result.times) {
    frames.push_back({time, {copy_positions(result, std::ssize(frames), views), {}, vertices}, {}});
  }
  for (const Variable& property : result.properties) {
    const h5::Dataset source = result.file.dataset(property.path);
    h5::Block row = source.whole();
    row.count.front() = 1;
    const h5::Shape shape(row.count.begin() + 1, row.count.end());
    for (std::int64_t frame = 0; frame < std::ssize(frames); ++frame) {
      row.start.front() = property.in_each_frame ? frame : 0;
      const std::string path = fmt::format("particles/{}/{}", row.start.front(), property.label);
      if (!views.has(path)) views.add_view(path, shape, source, row);
      frames[frame].attributes.push_back(
          {property.label, item(path, shape, property.type), property.components == 3});
    }
  }
  return frames;
}

/// The cell arrays of cells.h5 have their dimensions in the reverse of the mesh's order.
xdmf::Attribute cell_attribute(const std::string& name, const h5::File& cells,
                               const std::string& path, h5::File& views) {
  const h5::Dataset source = cells.dataset(path);
  const h5::Block whole = source.whole();
  const h5::Shape shape(whole.count.rbegin(), whole.count.rend());
  if (!views.has(path)) views.add_view(path, shape, source, whole);
  return {name, item(path, shape), false, shape.size() > 1};
}

std::vector<xdmf::Frame> cell_frames(const Result& result, const h5::File& cells, int dimensions,
                                     const xdmf::Geometry& geometry, h5::File& views) {
  std::vector<xdmf::Frame> frames;
  for (std::int64_t index = 0; index < std::ssize(result.times); ++index) {
    std::vector<xdmf::Attribute>& arrays =
        frames.emplace_back(xdmf::Frame{result.times[index], geometry, {}}).attributes;
    if (result.columns > 0)
      arrays.push_back(cell_attribute(share_name, cells,
                                      fmt::format("cells{}d/fpc{}", dimensions, index), views));
    if (dimensions != 2) continue;
    for (const Variable& map : result.maps)
      arrays.push_back(cell_attribute(map.label, cells, path_in_cells(map, index), views));
  }
  return frames;
}

Points grid_points(const ResultGrid& grid, std::int64_t levels) {
  Points points;
  for (std::int64_t node = 0; node < levels * grid.across * grid.along; ++node) {
    points.push_back({grid.x[node], grid.y[node], grid.z[node]});
  }
  return points;
}

/// One point for each cross-section of cells, on the mesh's centre line, with its distance.
std::vector<xdmf::Frame> section_frames(const Result& result, const ResultGrid& grid,
                                        const h5::File& cells, h5::File& views) {
  const auto on_centre_line = [&](const std::vector<double>& values, std::int64_t node) {
    return 0.5 * (values[(grid.across - 1) / 2 * grid.along + node] +
                  values[grid.across / 2 * grid.along + node]);
  };
  Points points;
  std::vector<double> distances;
  double distance = 0;
  for (std::int64_t node = 0; node + 1 < grid.along; ++node) {
    const Point from{on_centre_line(grid.x, node), on_centre_line(grid.y, node)};
    const Point to{on_centre_line(grid.x, node + 1), on_centre_line(grid.y, node + 1)};
    points.push_back({0.5 * (from.x + to.x), 0.5 * (from.y + to.y),
                      0.5 * (on_centre_line(grid.z, node) + on_centre_line(grid.z, node + 1))});
    distances.push_back(distance + 0.5 * length(to - from));
    distance += length(to - from);
  }
  const h5::Shape shape{std::ssize(points)};
  views.add("cells1d/distance", h5::Type::float64, shape).write_all(distances.data());
  const xdmf::Geometry geometry{add_points(views, "cells1d/xyz", points),
                                {},
                                add_vertices(views, "cells1d/vertices", shape[0])};
  std::vector<xdmf::Frame> frames = cell_frames(result, cells, 1, geometry, views);
  for (xdmf::Frame& frame : frames)
    frame.attributes.push_back({"Distance", item("cells1d/distance", shape)});
  return frames;
}

}  // namespace

Descriptors make_views(const Result& result, const ResultGrid& grid, const h5::File& cells,
                       h5::File& views) {
  views.stamp(
      "particles.h5 and cells.h5 as the .xmf files show them; `thalweg post` makes it anew");
  Descriptors descriptors;
  if (result.columns > 0) {
    descriptors.emplace_back("particles.xmf", particle_frames(result, views));
    descriptors.emplace_back("cells1d.xmf", section_frames(result, grid, cells, views));
  }
  const xdmf::Geometry bed{
      add_points(views, "cells2d/xyz", grid_points(grid, 1)), {grid.across, grid.along}, {}};
  descriptors.emplace_back("cells2d.xmf", cell_frames(result, cells, 2, bed, views));
  if (cells.has("cells3d")) {
    const xdmf::Geometry water{add_points(views, "cells3d/xyz", grid_points(grid, grid.levels)),
                               {grid.levels, grid.across, grid.along},
                               {}};
    descriptors.emplace_back("cells3d.xmf", cell_frames(result, cells, 3, water, views));
  }
  return descriptors;
}

}  // namespace thalweg
