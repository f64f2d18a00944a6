#pragma once

#include <vector>

#include "geometry/cell_blocks.hpp"
#include "sph/settings.hpp"

namespace thalweg::sph {

/// The sites of a cubic lattice that lie in a shape, along its own axes. An element is a site, an
/// edge, a square or a cube: it starts at a site, and spans the axes whose bits are set.
class SiteGrid {
 public:
  SiteGrid(const SoftBody& body, const Settings& settings);

  static CellIndex step(int axes) { return {axes & 1, axes >> 1 & 1, axes >> 2}; }

  CellBlock block() const { return {{0, 0, 0}, counts_}; }
  /// Its place among the positions, or -1.
  std::int32_t site(const CellIndex& at) const;
  /// Whether all its corners are in the shape.
  bool has(const CellIndex& at, int axes) const;
  /// How many elements like it follow one another from there, each a `stride` further.
  int run(CellIndex at, int axes, const CellIndex& stride) const;

  std::vector<Point3> positions;

 private:
  CellIndex counts_{1, 1, 1};
  std::vector<std::int32_t> sites_;
};

}  // namespace thalweg::sph
