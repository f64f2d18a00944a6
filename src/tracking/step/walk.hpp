#pragma once

// How a particle moves through the mesh: along a straight line from cell to neighbouring cell. That
// finds its new cell without a search, and no step can jump a bank.

#include "core/lanes.hpp"
#include "core/vec.hpp"
#include "flow/cell_map.hpp"
#include "flow/mesh.hpp"
#include "tracking/river/tables.hpp"

namespace thalweg {

THALWEG_INLINE Vec2<Real> between_origins(const Four<Real>& from, const Four<Real>& to) {
  return {(to.a - from.a) + (to.c - from.c), (to.b - from.b) + (to.d - from.d)};
}

/// A particle's place, with the shape of its cell at hand.
struct Position {
  Int cell;
  Vec2<Real> offset;  ///< from the cell's first corner
  Four<Real> origin;
  CellMap<Real> map;
  Vec2<Real> far_corner;
  Four<Real> neighbours;
  Real demands;  ///< CellDemands::packed

  THALWEG_INLINE void start(const Quad* shapes, Int in_cell, Vec2<Real> at) {
    offset = at;
    load_shape(shapes, in_cell);
  }

  THALWEG_INLINE LocalFrame<Real> frame() const { return map.locate(offset); }

  /// Takes the place of `other` in the `chosen` lanes.
  THALWEG_INLINE void adopt(const Quad* shapes, Mask chosen, const Position& other) {
    start(shapes, select(chosen, other.cell, cell), select(chosen, other.offset, offset));
  }

  THALWEG_INLINE Real substep_rate() const { return abs(demands); }
  THALWEG_INLINE Mask is_rough() const { return demands < 0.0F; }

  /// The same point, seen from another cell.
  THALWEG_INLINE void enter(const Quad* shapes, Int next) {
    const Four<Real> before = origin;
    load_shape(shapes, next);
    offset = offset + between_origins(origin, before);
  }

 private:
  THALWEG_INLINE void load_shape(const Quad* shapes, Int next) {
    const Rows row(shapes, next, shape_row::size);
    const Four<Real> sides = row[shape_row::sides];
    const Four<Real> twist = row[shape_row::twist];
    cell = next;
    origin = row[shape_row::origin];
    map = {{sides.a, sides.b}, {sides.c, sides.d}, {twist.a, twist.b}};
    far_corner = multiply_add(twist.c, map.along + map.twist, map.across);
    demands = twist.d;
    neighbours = row[shape_row::neighbours];
  }
};

/// Where the water is at one moment.
struct Water {
  const Quad* shapes;
  const Quad* wet_spans;  ///< null in a steady flow, whose banks are all in the shapes
  Real weight;            ///< of the window's second snapshot

  THALWEG_INLINE Mask covers(Int cell) const {
    const Four<Real> span = Rows(wet_spans, cell, 1)[0];
    return span.a <= weight && weight <= span.b;
  }
};

/// How a walk ended.
struct Arrival {
  Mask left;    ///< through an open edge, on which the particle then stands
  Real unused;  ///< the share of the move that lay beyond that edge
  Mask reflected;
};

namespace walk_parts {

/// The cell's corners as seen from the end of the move.
struct View {
  Four<Vec2<Real>> corners;
  Four<Mask> beyond;  ///< whether the end lies beyond each edge

  THALWEG_INLINE explicit View(const Position& at) {
    const CellMap<Real>& map = at.map;
    corners = {-at.offset, map.along - at.offset, at.far_corner - at.offset,
               map.across - at.offset};
    // Without some slack, rounding could leave a point outside both cells that share an edge.
    const Real slack = (dot(map.along, map.along) + dot(map.across, map.across)) * -4e-7F;
    beyond = {cross(corners.a, corners.b) < slack, cross(corners.b, corners.c) < slack,
              cross(corners.c, corners.d) < slack, cross(corners.d, corners.a) < slack};
  }

  THALWEG_INLINE Mask outside() const { return (beyond.a || beyond.b) || (beyond.c || beyond.d); }
};

/// The edge by which the line of the move leaves the cell: the one that runs from its right to its
/// left. Of the edges that the end lies beyond, the one closest to that is taken, so that a line
/// through a corner, or one that rounding has moved off the cell, still gets an answer.
class Exit {
 public:
  THALWEG_INLINE Exit(const View& view, Vec2<Real> move) {
    const Four<Real> side{cross(move, view.corners.a), cross(move, view.corners.b),
                          cross(move, view.corners.c), cross(move, view.corners.d)};
    const Real never = 3e38F;
    const Real a = select(view.beyond.a, max(side.a, -side.b), never);
    const Real b = select(view.beyond.b, max(side.b, -side.c), never);
    const Real c = select(view.beyond.c, max(side.c, -side.d), never);
    const Real d = select(view.beyond.d, max(side.d, -side.a), never);
    b_over_a_ = b < a;
    d_over_c_ = d < c;
    second_half_ = min(c, d) < min(a, b);
  }

  template <class T>
  THALWEG_INLINE T of(const Four<T>& edges) const {
    return select(second_half_, select(d_over_c_, edges.d, edges.c),
                  select(b_over_a_, edges.b, edges.a));
  }

 private:
  Mask b_over_a_, d_over_c_, second_half_;
};

/// Reflects off a bank, or stops on an open edge.
THALWEG_INLINE void meet_boundary(const View& view, const Exit& exit, Mask bank, Mask open,
                                  const Symmetric2<Real>& mixing, Position& at, Vec2<Real>& move,
                                  Arrival& arrival) {
  const Four<Vec2<Real>>& corners = view.corners;
  const Vec2<Real> from = exit.of(corners);
  const Vec2<Real> inward = left_of(exit.of(Four<Vec2<Real>>{
      at.map.along, at.far_corner - at.map.along, at.map.across - at.far_corner, -at.map.across}));
  const Real excess = dot(inward, from);
  const Real approach = -dot(inward, move);

  // Only a reflection along K n leaves no flux through the bank when K is not isotropic.
  const Real trace = mixing.xx + mixing.yy + 1e-20F;
  const Vec2<Real> conormal = multiply_add(Real(1e-3F), inward, (1.0F / trace) * (mixing * inward));
  const Vec2<Real> mirror = (2.0F / dot(inward, conormal)) * conormal;
  const Real unused = clamp(excess / approach, 0, 1);
  at.offset = select(bank, multiply_add(excess, mirror, at.offset),
                     select(open, multiply_add(-unused, move, at.offset), at.offset));
  move = select(bank, multiply_add(approach, mirror, move), move);
  arrival = {arrival.left || open, select(open, unused, arrival.unused), arrival.reflected || bank};
}

}  // namespace walk_parts

/// Moves the particles that are `going`. A reflection turns `move`, in a way that `mixing` sets.
THALWEG_INLINE Arrival walk(const Water& water, Position& at, Vec2<Real>& move, Mask going,
                            const Symmetric2<Real>& mixing) {
  constexpr int most_hops = 1 << 14;
  Arrival arrival{Mask(false), 0.0F, Mask(false)};
  at.offset = select(going, at.offset + move, at.offset);
  for (int hop = 0;; ++hop) {
    const walk_parts::View view(at);
    going = going && view.outside();
    if (!any(going)) break;
    if (hop == most_hops) [[unlikely]] {
      // A step of thousands of cells, or of as many reflections: it ends where it has got to.
      at.offset = select(going, at.map.offset({0.4F, 0.4F}), at.offset);
      break;
    }
    const walk_parts::Exit exit(view, move);
    Int next = bits_of(exit.of(at.neighbours));
    if (water.wet_spans != nullptr) {
      next =
          select(next < 0 || water.covers(select(next < 0, at.cell, next)), next, Int(bank_edge));
    }
    if (any(going && next < 0)) {
      const Mask open = going && next == open_edge;
      walk_parts::meet_boundary(view, exit, going && next == bank_edge, open, mixing, at, move,
                                arrival);
      going = going && !open;
    }
    at.enter(water.shapes, select(going && next >= 0, next, at.cell));
  }
  return arrival;
}

}  // namespace thalweg
