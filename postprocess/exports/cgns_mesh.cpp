#include "postprocess/exports/cgns_mesh.hpp"

#include <algorithm>

#include "postprocess/exports/units.hpp"

namespace thalweg {
namespace {

using Integers = std::vector<std::int32_t>;

void add_polygons(const cgns::Node& zone, const Integers& offsets, const Integers& corners) {
  enum : std::int32_t { triangles = 5, quadrilaterals = 7, polygons = 22 };
  const auto cells = static_cast<std::int32_t>(offsets.size() - 1);
  const auto all_have = [&](std::int32_t count) {
    return std::ranges::adjacent_find(offsets, [&](std::int32_t from, std::int32_t to) {
             return to - from != count;
           }) == offsets.end();
  };
  const std::int32_t type = all_have(3) ? triangles : all_have(4) ? quadrilaterals : polygons;
  const cgns::Node elements = zone.add("Cells", "Elements_t", Integers{type, 0});
  elements.add("ElementRange", "IndexRange_t", Integers{1, cells});
  if (type == polygons) elements.add("ElementStartOffset", "DataArray_t", offsets);
  elements.add("ElementConnectivity", "DataArray_t", corners);
}

}  // namespace

int cell_dimension_of(const ResultGrid& grid) {
  return grid.is_curvilinear() && grid.levels > 1 ? 3 : 2;
}

cgns::Node add_mesh_zone(const cgns::Node& base, const std::string& name, const ResultGrid& grid) {
  h5::Shape nodes{grid.along, grid.across, grid.levels};
  nodes.resize(grid.is_curvilinear() ? cell_dimension_of(grid) : 1);
  Integers offsets{0};
  Integers corners;
  for (std::int64_t cell = 0; !grid.is_curvilinear() && cell < grid.cells_in_layer(); ++cell) {
    if (grid.starts[cell + 1] - grid.starts[cell] < 3) continue;
    for (std::int64_t at = grid.starts[cell]; at < grid.starts[cell + 1]; ++at)
      corners.push_back(static_cast<std::int32_t>(grid.corners[at] + 1));
    offsets.push_back(static_cast<std::int32_t>(corners.size()));
  }
  // The nodes, the cells, and the boundary nodes that are sorted apart.
  Integers sizes(nodes.begin(), nodes.end());
  for (const std::int64_t count : nodes)
    sizes.push_back(
        static_cast<std::int32_t>((grid.is_curvilinear() ? count : std::ssize(offsets)) - 1));
  sizes.resize(3 * nodes.size());
  cgns::Node zone = base.add(name, "Zone_t", sizes, {std::ssize(nodes), 3});
  zone.add_text("ZoneType", "ZoneType_t", grid.is_curvilinear() ? "Structured" : "Unstructured");
  const cgns::Node coordinates = zone.add("GridCoordinates", "GridCoordinates_t");
  for (const auto& [axis, values] : {std::pair{"X", &grid.x}, {"Y", &grid.y}, {"Z", &grid.z}}) {
    const cgns::Node array =
        coordinates.add(std::string("Coordinate") + axis, "DataArray_t", h5::Type::float64, nodes);
    array.write({0, h5::count_of(nodes)}, values->data());
    add_unit(array, "meters");
  }
  if (!grid.is_curvilinear()) add_polygons(zone, offsets, corners);
  return zone;
}

void add_unit(const cgns::Node& array, const std::string& unit) {
  const auto [symbol, mass, length, time] = unit_of(unit);
  if (symbol.empty()) {
    array.add_text("DataClass", "DataClass_t", "NondimensionalParameter");
  } else {
    array.add("DimensionalExponents", "DimensionalExponents_t",
              std::vector<float>{mass, length, time, 0, 0});
  }
}

}  // namespace thalweg
