#pragma once

#include <vector>

#include "flow/reach/sections.hpp"
#include "flow/river.hpp"
#include "tracking/release/placement.hpp"
#include "tracking/release/plan.hpp"

namespace thalweg {

/// The part of a ReleasePlan that needs the whole mesh, and so is only on the readers.
class ReleasePlacer {
 public:
  /// `wet_cells` are those that are wet at some time of the run. Throws an InputError for a release
  /// that is not in the water.
  ReleasePlacer(const River& river, const TrackerSettings& settings,
                std::vector<std::int32_t> wet_cells, const std::vector<CornerDistances>& distances);

  /// For each batch of all releases, its point if it has one.
  const std::vector<CellPosition>& points() const { return points_; }

  const SpreadTables& spreads() const { return spreads_; }

  /// Sets the placements of those of the `ids` that an earlier result gives.
  void place_from_files(Range ids, Placement* placements) const;

 private:
  /// With its offset as the scheme's particles hold it.
  CellPosition as_held(CellPosition spot) const;

  const TrackerSettings& settings_;
  const Mesh& mesh_;
  Locator wet_;
  SpreadTables spreads_;
  std::vector<CellPosition> points_;
};

}  // namespace thalweg
