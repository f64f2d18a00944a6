#include "storage/result_grid.hpp"

#include "core/error.hpp"

#include "core/polygon.hpp"

namespace thalweg {

std::vector<Point3> ResultGrid::points(std::int64_t of_levels) const {
  std::vector<Point3> all(of_levels * across * along);
  for (std::size_t node = 0; node < all.size(); ++node) all[node] = {x[node], y[node], z[node]};
  return all;
}

std::vector<std::int64_t> ResultGrid::corners_of(std::int64_t cell) const {
  if (!is_curvilinear())
    return {corners.begin() + starts[cell], corners.begin() + starts[cell + 1]};
  const std::int64_t first = cell + cell / (along - 1);
  return {first, first + 1, first + along + 1, first + along};
}

std::vector<Point> ResultGrid::outline_of(std::int64_t cell) const {
  std::vector<Point> outline;
  for (const std::int64_t node : corners_of(cell)) outline.push_back({x.at(node), y.at(node)});
  return outline;
}

double ResultGrid::signed_area_of(std::int64_t cell) const {
  return outline_through(outline_of(cell)).signed_area();
}

void ResultGrid::write_nodes(h5::File& file) const {
  for (const auto& [axis, values] : {std::pair{"X", &x}, {"Y", &y}, {"Z", &z}}) {
    h5::Dataset dataset =
        file.add(fmt::format("grid/{}", axis), h5::Type::float64, {levels, across, along});
    dataset.describe("meters", fmt::format("{} of the mesh nodes", axis));
    dataset.write_all(values->data());
  }
}

void ResultGrid::write(h5::File& file) const {
  write_nodes(file);
  walls.write(file, "walls");
  moving_bodies.write(file, "bodies");
  springs.write(file, "springs");
  membranes.write(file, "membranes");
  MeasuredBox::write(boxes, file);
  write_landmarks(landmarks, file);
  const auto add = [&]<class T>(const char* name, const h5::Shape& shape,
                                const std::vector<T>& values, const char* units,
                                const char* description) {
    h5::Dataset dataset = file.add(name, h5::type_of<T>(), shape);
    dataset.describe(units, description);
    dataset.write_all(values.data());
  };
  add("grid/sections", {section_count(), 4}, sections, "meters",
      "x, y, z and distance along the reach of each section");
  if (!depths.empty())
    add("grid/depth", {std::ssize(depths)}, depths, "meters",
        "Each cell's water over its area at the start; zero where it is dry");
  if (is_curvilinear()) return;
  add("grid/starts", {std::ssize(starts)}, starts, "None",
      "Where each cell's corners start in grid/corners");
  add("grid/corners", {std::ssize(corners)}, corners, "None",
      "The nodes of all cells, anticlockwise");
  add("grid/section_of_cell", layer_shape(), section_of_cell, "None",
      "The section that each cell is counted in");
}

ResultGrid ResultGrid::read(const h5::File& file) {
  const h5::Shape shape = file.dataset("grid/X").shape();
  const h5::Block whole{{0, 0, 0}, shape};
  ResultGrid grid;
  grid.x = file.dataset("grid/X").read<double>(whole);
  grid.y = file.dataset("grid/Y").read<double>(whole);
  grid.z = file.dataset("grid/Z").read<double>(whole);
  grid.levels = shape.at(0);
  grid.across = shape.at(1);
  grid.along = shape.at(2);
  grid.sections = file.dataset("grid/sections").read_all<double>();
  if (file.has("grid/depth")) grid.depths = file.dataset("grid/depth").read_all<double>();
  if (grid.is_curvilinear()) return grid;
  grid.starts = file.dataset("grid/starts").read_all<std::int64_t>();
  grid.corners = file.dataset("grid/corners").read_all<std::int64_t>();
  grid.section_of_cell = file.dataset("grid/section_of_cell").read_all<std::int64_t>();
  return grid;
}

}  // namespace thalweg
