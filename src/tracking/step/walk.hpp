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
THALWEG_INLINE Four<Vec2<Real>> corners_from(const Position& at) {
  return {-at.offset, at.map.along - at.offset, at.far_corner - at.offset,
          at.map.across - at.offset};
}

/// The edge by which the line of the move leaves the cell: the one that runs from its right to its
/// left. Of the edges that the end lies beyond, the one closest to that is taken, so that a line
/// through a corner, or one that rounding has moved off the cell, still gets an answer.
class Exit {
 public:
  THALWEG_INLINE Exit(const Four<Vec2<Real>>& corners, const Four<Mask>& beyond, Vec2<Real> move) {
    const Four<Real> side{cross(move, corners.a), cross(move, corners.b), cross(move, corners.c),
                          cross(move, corners.d)};
    const Real never = 3e38F;
    const Real a = select(beyond.a, max(side.a, -side.b), never);
    const Real b = select(beyond.b, max(side.b, -side.c), never);
    const Real c = select(beyond.c, max(side.c, -side.d), never);
    const Real d = select(beyond.d, max(side.d, -side.a), never);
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
THALWEG_INLINE void meet_boundary(const Exit& exit, Mask bank, Mask open,
                                  const Symmetric2<Real>& mixing, Position& at, Vec2<Real>& move,
                                  Arrival& arrival) {
  const Vec2<Real> from = exit.of(corners_from(at));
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

/// A move under way. It takes a hop() for as long as it goes_on().
class Walk {
 public:
  /// Moves the particles that are `going`.
  THALWEG_INLINE void start(Position& at, Vec2<Real> move, Mask going) {
    arrival = {Mask(false), 0.0F, Mask(false)};
    going_ = going;
    hops_ = 0;
    at.offset = select(going, at.offset + move, at.offset);
  }

  THALWEG_INLINE bool goes_on(const Position& at) {
    const Four<Vec2<Real>> corners = walk_parts::corners_from(at);
    // Without some slack, rounding could leave a point outside both cells that share an edge.
    const Real slack =
        (dot(at.map.along, at.map.along) + dot(at.map.across, at.map.across)) * -4e-7F;
    beyond_ = {cross(corners.a, corners.b) < slack, cross(corners.b, corners.c) < slack,
               cross(corners.c, corners.d) < slack, cross(corners.d, corners.a) < slack};
    going_ = going_ && ((beyond_.a || beyond_.b) || (beyond_.c || beyond_.d));
    return any(going_);
  }

  /// Into the next cell, or off a bank. A reflection turns `move`, in a way that `mixing` sets.
  THALWEG_INLINE void hop(const Water& water, Position& at, Vec2<Real>& move,
                          const Symmetric2<Real>& mixing) {
    if (hops_++ == most_hops) [[unlikely]] {
      // A step of thousands of cells, or of as many reflections: it ends where it has got to.
      at.offset = select(going_, at.map.offset({0.4F, 0.4F}), at.offset);
      going_ = Mask(false);
      return;
    }
    const walk_parts::Exit exit(walk_parts::corners_from(at), beyond_, move);
    Int next = bits_of(exit.of(at.neighbours));
    if (water.wet_spans != nullptr) {
      next =
          select(next < 0 || water.covers(select(next < 0, at.cell, next)), next, Int(bank_edge));
    }
    if (any(going_ && next < 0)) [[unlikely]] {
      const Mask open = going_ && next == open_edge;
      walk_parts::meet_boundary(exit, going_ && next == bank_edge, open, mixing, at, move, arrival);
      going_ = going_ && !open;
    }
    at.enter(water.shapes, select(going_ && next >= 0, next, at.cell));
  }

  Arrival arrival;

 private:
  static constexpr int most_hops = 1 << 14;

  Mask going_;
  Four<Mask> beyond_;  ///< whether the move's end lies beyond each edge
  int hops_;
};

/// A whole Walk.
THALWEG_INLINE Arrival walk(const Water& water, Position& at, Vec2<Real>& move, Mask going,
                            const Symmetric2<Real>& mixing) {
  Walk way;
  way.start(at, move, going);
  while (way.goes_on(at)) way.hop(water, at, move, mixing);
  return way.arrival;
}

}  // namespace thalweg
