#include "geometry/inertia.hpp"

#include <cmath>

#include "geometry/cell_blocks.hpp"

namespace thalweg {

Inertia::Inertia(const Shape& shape, const Resolution& resolution) {
  const Point3 size = 2 * shape.own_half();
  CellIndex cells{1, 1, 1};
  Point3 step{};
  double cell_volume = 1;
  for (int axis = 0; axis < 3; axis += 4 - resolution.dimensions) {
    cells[axis] = std::llround(clamp(2 * size[axis] / resolution.cell, 64, 1024));
    step[axis] = size[axis] / static_cast<double>(cells[axis]);
    cell_volume *= step[axis];
  }
  Point3 first{};
  Symmetric3<double> second{};
  halve_while({{0, 0, 0}, cells}, [&](const CellBlock& block) {
    const Point3 sides = scaled(step, as<double>(block.size()));
    const Point3 middle =
        shape.turn(0.5 * scaled(step, as<double>(block.low + block.high - cells)));
    const auto [distance, normal] = shape.nearest(shape.centre + middle);
    if (cells_in(block) > 1 && std::abs(distance) < length(sides) / 2) return true;
    const double width = length(scaled(sides, shape.turn.undo(normal)));
    const double part = cell_volume * static_cast<double>(cells_in(block)) *
                        clamp(0.5 - distance / max(width, 1e-300), 0, 1);
    volume += part;
    first = first + part * middle;
    second.add_outer(part * middle, middle);
    for (int axis = 0; axis < 3; ++axis) {
      const Point3 side = sides[axis] * shape.turn.axes[axis];
      second.add_outer((part / 12) * side, side);
    }
    return false;
  });
  if (volume == 0) return;
  centroid = shape.centre + (1 / volume) * first;
  second.add_outer((-1 / volume) * first, first);
  tensor = second.times(-1).plus({second.trace(), second.trace(), second.trace(), 0, 0, 0});
}

}  // namespace thalweg
