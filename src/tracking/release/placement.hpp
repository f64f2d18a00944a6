#pragma once

// How particles are spread over a line or an area: tables of the flow at the time of their release,
// and the function by which a kernel places a particle in them.

#include <cstdint>
#include <vector>

#include "core/polygon.hpp"
#include "flow/discharge/triangles.hpp"
#include "flow/fields/moment.hpp"
#include "flow/mesh/transect.hpp"
#include "tracking/release/start.hpp"

namespace thalweg {

/// A slice of a line, from `low` along `extent` in metres from the cell's first corner. Or a box of
/// local coordinates that holds a cell's part of an area.
struct CellPortion {
  std::int32_t cell;
  bool is_triangle;
  Point corner;
  CellMap<double> map;
  Point low, extent;
  Bilinear<double> depth;
  double ceiling;  ///< of depth times Jacobian
};

/// One release in the tables.
struct Spread {
  enum Kind : std::int32_t { none, line, area };

  Kind kind = none;
  std::int32_t portions = 0;
  std::int64_t first_portion = 0;
  /// Of an area, its polygon. Of a line by discharge in a 3D flow, for each slice, so many depth
  /// fractions with the flow summed up to them.
  std::int32_t points = 0;
  std::int64_t first_point = 0;
};

struct SpreadView {
  const Spread* spreads;
  const CellPortion* portions;
  const double* sums;          ///< of the weights of its release's portions, up to each
  const std::int32_t* guides;  ///< for as many equal shares, the portion where a search starts
  const Point* points;
  bool in_cell_coordinates;  ///< see ParticleData::x

  THALWEG_INLINE Placement place(const StartTable& starts, std::int64_t id) const {
    const StartTable::Member own = starts.member(id);
    const Spread& spread = spreads[own.release];
    const double height = draw(starts.placement_key, id, 0).a;
    if (own.batch.is_at_point || spread.kind == Spread::none) return {own.batch.point, height};
    if (spread.kind == Spread::area) return {in_area(spread, starts.placement_key, id), height};
    // Over time, steps of the golden ratio cover the line evenly in any short while.
    const double number = static_cast<double>(own.number) + 0.5;
    const double turns = number * std::numbers::phi;
    return on_line(spread,
                   own.batch.until == own.batch.time ? number / static_cast<double>(own.batch.count)
                                                     : turns - floor(turns),
                   height);
  }

 private:
  THALWEG_INLINE std::int32_t portion_at(const Spread& spread, double share) const {
    const double* own = sums + spread.first_portion;
    const std::int32_t last = spread.portions - 1;
    std::int32_t index = guides[spread.first_portion +
                                min(static_cast<std::int32_t>(share * spread.portions), last)];
    while (index < last && own[index] < share * own[last]) ++index;
    return index;
  }

  THALWEG_INLINE CellPosition as_held(const CellPortion& portion, Point offset) const {
    return {portion.cell, in_cell_coordinates
                              ? to_cell_coordinates(portion.map, portion.is_triangle, offset)
                              : offset};
  }

  /// With `share` of the length or the discharge before it, and `below` of the particles under it.
  THALWEG_INLINE Placement on_line(const Spread& spread, double share, double below) const {
    const double* own = sums + spread.first_portion;
    const std::int32_t index = portion_at(spread, share);
    const CellPortion& slice = portions[spread.first_portion + index];
    const double before = index == 0 ? 0 : own[index - 1];
    const double along = (share * own[spread.portions - 1] - before) / (own[index] - before);
    const CellPosition spot = as_held(slice, slice.low + along * slice.extent);
    if (spread.points == 0) return {spot, below};
    const Point* profile = points + spread.first_point + std::int64_t{index} * spread.points;
    const double wanted = below * profile[spread.points - 1].y;
    std::int32_t above = 1;
    while (above + 1 < spread.points && profile[above].y < wanted) ++above;
    const Point under = profile[above - 1];
    return {spot,
            blend(under.x, profile[above].x, (wanted - under.y) / (profile[above].y - under.y))};
  }

  THALWEG_INLINE CellPosition in_area(const Spread& spread, const RandomKey& key,
                                      std::int64_t id) const {
    const Outline polygon{points + spread.first_point, spread.points};
    for (std::uint32_t attempt = 1;; ++attempt) {
      const Four<double> random = draw(key, id, attempt);
      const CellPortion& box = portions[spread.first_portion + portion_at(spread, random.a)];
      const Point local = box.low + Point{random.b * box.extent.x, random.c * box.extent.y};
      if (box.is_triangle && local.x + local.y > 1) continue;
      if (random.d * box.ceiling > box.depth(local) * box.map.jacobian(local)) continue;
      const Point offset = box.map.offset(local);
      if (polygon.count == 0 || polygon.contains(box.corner + offset)) return as_held(box, offset);
    }
  }
};

/// The arrays of a SpreadView. Each add_ is for the next release, and tells whether it meets water.
struct SpreadTables {
  /// Along the wet parts of a line, evenly or in proportion to the discharge through it.
  bool add_line(const FlowMoment& flow, const std::vector<LinePiece>& slices, bool by_discharge);
  /// Over the wet part of a polygon, or of the whole mesh; by water volume, or by area if they
  /// float.
  bool add_area(const FlowMoment& flow, const Release& release);

  std::vector<Spread> spreads;
  std::vector<CellPortion> portions;
  std::vector<double> sums;
  std::vector<std::int32_t> guides;
  std::vector<Point> points;

 private:
  Spread& begin_spread(Spread::Kind kind);
  void add_portion(const Mesh& mesh, std::int32_t cell, Point low, Point extent, double weight);
  bool end_spread();
};

}  // namespace thalweg
