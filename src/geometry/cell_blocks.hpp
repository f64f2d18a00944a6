#pragma once

#include <cstdint>

#include "core/space.hpp"

namespace thalweg {

using CellIndex = Vec3<std::int64_t>;
using CellBlock = Box<std::int64_t>;

inline std::int64_t cells_in(const CellBlock& block) {
  return block.size().x * block.size().y * block.size().z;
}

/// Calls `splits(block)`, and goes on with the two halves of any block of several cells for which
/// it is true. So work that is needed only near a surface does not grow with the volume.
template <class Splits>
void halve_while(const CellBlock& block, const Splits& splits) {
  if (block.is_empty() || !splits(block) || cells_in(block) == 1) return;
  const int axis = longest_axis(block.size());
  CellBlock lower = block;
  CellBlock upper = block;
  lower.high[axis] = upper.low[axis] = block.low[axis] + block.size()[axis] / 2;
  halve_while(lower, splits);
  halve_while(upper, splits);
}

/// Calls `visit(cell)` for each, with x running fastest.
template <class Visit>
void for_each_cell(const CellBlock& block, const Visit& visit) {
  for (std::int64_t z = block.low.z; z < block.high.z; ++z) {
    for (std::int64_t y = block.low.y; y < block.high.y; ++y) {
      for (std::int64_t x = block.low.x; x < block.high.x; ++x) visit(CellIndex{x, y, z});
    }
  }
}

}  // namespace thalweg
