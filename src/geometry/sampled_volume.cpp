#include "geometry/sampled_volume.hpp"

#include <cmath>

#include "geometry/cell_blocks.hpp"

namespace thalweg {

DistanceGrid SampledVolume::sample(const Shape& shape, const Box<double>& window, double spacing,
                                   double margin, int dimensions) {
  constexpr int side = DistanceGrid::brick_cells;
  const double step = spacing / 2;
  const double cell = side * step;
  const std::int64_t deep = dimensions == 3 ? 1 : 0;
  const Box<double> own = Box<double>{-shape.form.half, shape.form.half}.grown(margin);
  CellBlock cells{{0, 0, 0}, {1, 1, 1}};
  for (int axis = 0; axis < 3; axis += 4 - dimensions) {
    const auto index = [&](double at) {
      return std::llround(std::floor(clamp(at, own.low[axis], own.high[axis]) / cell));
    };
    cells.low[axis] = index(window.low[axis]);
    cells.high[axis] = index(window.high[axis]) + 1;
  }
  const auto distance = [&](const CellIndex& node) {
    return static_cast<float>(
        shape.volume->nearest(shape.volume->bounds.centre() + step * as<double>(node)).distance);
  };

  std::vector<float> coarse;
  for_each_cell({cells.low, cells.high + CellIndex{1, deep, 1}},
                [&](const CellIndex& node) { coarse.push_back(distance(side * node)); });
  std::vector<float> fine;
  std::vector<std::int32_t> bricks;
  std::int32_t count = 0;
  // Contact is decided within this distance of the surface.
  const double band = 0.5 * std::sqrt(dimensions) * cell + 0.6 * spacing;
  for_each_cell(cells, [&](const CellIndex& at) {
    const CellIndex first = side * at;
    const CellIndex size{side, side * deep, side};
    const bool is_near =
        std::abs(distance(first + CellIndex{side / 2, size.y / 2, side / 2})) < band;
    bricks.push_back(is_near ? count++ : -1);
    if (!is_near) return;
    for_each_cell({first, first + size + CellIndex{1, 1, 1}},
                  [&](const CellIndex& node) { fine.push_back(distance(node)); });
  });
  return {coarse_.assign(coarse),
          bricks_.assign(bricks),
          fine_.assign(fine),
          {as<std::int32_t>(cells.low), as<std::int32_t>(cells.high)},
          static_cast<float>(1 / cell),
          static_cast<float>(margin),
          dimensions == 2};
}

}  // namespace thalweg
