#pragma once

// The well-mixed scheme moves particles in triangles, where their paths are straight. A
// quadrilateral is cut in two halves along the diagonal from its corner 1 to its corner 3.
//
// A triangle's face k runs from its corner k to the next. A point in it has the coordinates (a, b):
// it lies a of the way from corner 0 to corner 1, plus b of the way from corner 0 to corner 2.

#include <array>
#include <cmath>

#include "flow/mesh/mesh.hpp"

namespace thalweg {

inline constexpr int diagonal_edge = -1;

THALWEG_INLINE int halves_of(const Cell& cell) { return cell.is_triangle() ? 1 : 2; }

/// Which of the cell's corners those of one half are.
inline std::array<int, 3> corners_of_half(int half) {
  return half == 0 ? std::array{0, 1, 3} : std::array{2, 3, 1};
}

/// The cell's edge that a face of one half is, or `diagonal_edge`.
THALWEG_INLINE int edge_of_face(bool is_triangle, int half, int face) {
  if (face == 1) return is_triangle ? 1 : diagonal_edge;
  return face == 0 ? 2 * half : 3 - 2 * half;
}

struct HalfFace {
  int half, face;
};

/// The reverse.
THALWEG_INLINE HalfFace face_of_edge(bool is_triangle, int edge) {
  if (edge == 1) return is_triangle ? HalfFace{0, 1} : HalfFace{1, 2};
  return {edge == 2 ? 1 : 0, edge == 3 ? 2 : 0};
}

/// One half of a cell, from the cell's first corner.
template <class T>
struct Triangle {
  Vec2<T> corner, first_side, second_side;

  template <class Condition>
  static THALWEG_INLINE Triangle of(const CellMap<T>& map, Condition is_second_half) {
    const Vec2<T> far = map.along + map.across + map.twist;
    return {select(is_second_half, far, Vec2<T>{0.0F, 0.0F}),
            select(is_second_half, map.across - far, map.along),
            select(is_second_half, map.along - far, map.across)};
  }

  THALWEG_INLINE T twice_area() const { return cross(first_side, second_side); }
  THALWEG_INLINE Vec2<T> move_of(Vec2<T> change) const {
    return multiply_add(change.x, first_side, change.y * second_side);
  }
  THALWEG_INLINE Vec2<T> offset(Vec2<T> coordinates) const { return corner + move_of(coordinates); }
  THALWEG_INLINE Vec2<T> a_gradient() const {
    return (T(-1) / twice_area()) * left_of(second_side);
  }
  THALWEG_INLINE Vec2<T> b_gradient() const { return (T(1) / twice_area()) * left_of(first_side); }
  THALWEG_INLINE Vec2<T> coordinates(Vec2<T> point) const {
    return {dot(a_gradient(), point - corner), dot(b_gradient(), point - corner)};
  }
};

THALWEG_INLINE int half_at(const CellMap<double>& map, bool is_triangle, Point offset) {
  return !is_triangle && cross(map.across - map.along, offset - map.along) < 0 ? 1 : 0;
}

/// A point of a cell as a particle holds it: its coordinates in its half, with a minus sign on the
/// first in the second half. That sign counts even on a zero.
THALWEG_INLINE Point to_cell_coordinates(const CellMap<double>& map, bool is_triangle,
                                         Point offset) {
  const bool second = half_at(map, is_triangle, offset) == 1;
  const Point found = Triangle<double>::of(map, second).coordinates(offset);
  const double a = clamp(found.x, 0, 1);
  return {second ? -a : a, clamp(found.y, 0, 1 - a)};
}

THALWEG_INLINE Point from_cell_coordinates(const CellMap<double>& map, Vec2<float> held) {
  return Triangle<double>::of(map, bits_of(held.x) < 0).offset({abs(held.x), held.y});
}

/// What leaves one half by each of its faces, from what leaves the cell by its edges. The halves
/// share what the cell gains or loses by their areas, of which the first has `first_share`.
THALWEG_INLINE std::array<double, 3> discharges_of_half(const std::array<double, 4>& edges,
                                                        bool is_triangle, double first_share,
                                                        int half) {
  if (is_triangle) return {edges[0], edges[1], edges[3]};
  const double across =
      first_share * (edges[1] + edges[2]) - (1 - first_share) * (edges[0] + edges[3]);
  return {half == 0 ? edges[0] : edges[2], half == 0 ? across : -across,
          half == 0 ? edges[3] : edges[1]};
}

THALWEG_INLINE double share_of_first_half(const CellMap<double>& map) {
  return 0.5 * cross(map.along, map.across) / map.jacobian({0.5, 0.5});
}

/// Depth times velocity at a point, in the field of Raviart and Thomas (1977): the simplest whose
/// flow through each face is even, and adds up to its discharge.
inline Point unit_discharge_in(const Triangle<double>& triangle, const std::array<double, 3>& faces,
                               Point coordinates) {
  const double sum = faces[0] + faces[1] + faces[2];
  return 1 / triangle.twice_area() *
         triangle.move_of(sum * coordinates - Point{faces[2], faces[0]});
}

}  // namespace thalweg
