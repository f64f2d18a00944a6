#include "meshes/generator/design.hpp"

namespace thalweg::generator {
namespace {

void move_to_cells(FlowData& data) {
  for (Field& field : data.fields) {
    std::vector<double> values;
    for (std::size_t cell = 0; cell < data.polygons.size(); ++cell) {
      for (int component = 0; component < field.components; ++component) {
        double sum = 0;
        for (const std::int32_t node : data.polygons[cell]) sum += field.at(node, component);
        const double mean = sum / static_cast<double>(data.polygons[cell].size());
        values.push_back(field.name == "IBC" ? std::floor(mean) : mean);
      }
    }
    field.values = values;
    field.on_cells = true;
  }
}

}  // namespace

FlowData unstructured(FlowData grid, CellShape shape, bool on_cells) {
  const auto along = static_cast<std::int32_t>(grid.shape[0]);
  const auto add = [&](std::initializer_list<std::int32_t> corners) {
    grid.polygons.corners.insert(grid.polygons.corners.end(), corners);
    grid.polygons.close();
  };
  for (std::int32_t j = 0; j + 1 < grid.shape[1]; ++j) {
    for (std::int32_t i = 0; i + 1 < along; ++i) {
      const std::int32_t low = j * along + i;
      const std::int32_t high = low + along;
      const bool even = (i + j) % 2 == 0;
      if (shape == CellShape::triangles) {
        add({low, low + 1, even ? high + 1 : high});
        add({even ? low : low + 1, high + 1, high});
      } else if (shape == CellShape::hexagons && even && i + 2 < along) {
        add({low, low + 1, low + 2, high + 2, high + 1, high});
        ++i;
      } else {
        add({low, low + 1, high + 1, high});
      }
    }
  }
  grid.shape = {};
  if (on_cells) move_to_cells(grid);
  return grid;
}

}  // namespace thalweg::generator
