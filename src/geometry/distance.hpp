#pragma once

// Signed distances to simple solids, over doubles or lanes.

#include "core/space.hpp"

namespace thalweg {

enum class ShapeKind { box, plane, sphere, cylinder, volume };

/// Stands for a size without end.
inline constexpr double endless = 1e12;
inline constexpr Box<double> nowhere{{endless, endless, endless}, {-endless, -endless, -endless}};
inline constexpr Box<double> everywhere{nowhere.high, nowhere.low};

/// A solid about its own centre.
template <class T>
struct ShapePrimitive {
  ShapeKind kind = ShapeKind::box;
  Vec3<T> half{};  ///< of the sides of a box or a volume; x alone for a cylinder's length
  Vec3<T> axis{};  ///< of a cylinder; or a plane's normal, which points out of the solid
  T radius = 0;
  Flag hollow = false;  ///< the solid is all that lies outside
};

inline ShapePrimitive<float> as_floats(const ShapePrimitive<double>& form) {
  return {form.kind, as<float>(form.half), as<float>(form.axis), static_cast<float>(form.radius),
          form.hollow};
}

/// The nearest surface.
template <class N>
struct NearestSurface {
  N distance;      ///< negative inside the solid
  Vec3<N> normal;  ///< out of the solid
};

template <class N>
THALWEG_INLINE N sign_of(N value) {
  return select(value < N(0), N(-1), N(1));
}

/// `along` is where it points from the centre itself.
template <class N>
THALWEG_INLINE NearestSurface<N> from_centre(const Vec3<N>& point, const Vec3<N>& along) {
  const N distance = length(point);
  return {distance, select(distance > N(0), (N(1) / max(distance, N(1e-30F))) * point, along)};
}

/// To the corner of space where all three numbers are negative.
template <class N>
THALWEG_INLINE NearestSurface<N> to_corner(const Vec3<N>& q) {
  const N zero(0);
  const N one(1);
  const N largest = max(q.x, max(q.y, q.z));
  const Vec3<N> face =
      select(q.x >= largest, Vec3<N>{one, zero, zero},
             select(q.z >= largest, Vec3<N>{zero, zero, one}, Vec3<N>{zero, one, zero}));
  const NearestSurface<N> outside =
      from_centre(Vec3<N>{max(q.x, zero), max(q.y, zero), max(q.z, zero)}, face);
  return {select(largest > zero, outside.distance, largest), outside.normal};
}

template <class N, class T>
THALWEG_INLINE NearestSurface<N> to_box(const ShapePrimitive<T>& box, const Vec3<N>& p) {
  const auto [distance, n] = to_corner(Vec3<N>{abs(p.x), abs(p.y), abs(p.z)} - as<N>(box.half));
  return {distance, {n.x * sign_of(p.x), n.y * sign_of(p.y), n.z * sign_of(p.z)}};
}

/// A unit vector at right angles to another.
template <class T>
THALWEG_INLINE Vec3<T> perpendicular(const Vec3<T>& axis) {
  const Vec3<T> other = cross(axis, abs(axis.x) < T(0.7) ? Vec3<T>{1, 0, 0} : Vec3<T>{0, 0, 1});
  return (T(1) / length(other)) * other;
}

template <class N, class T>
THALWEG_INLINE NearestSurface<N> to_cylinder(const ShapePrimitive<T>& cylinder, const Vec3<N>& p) {
  const Vec3<N> axis = as<N>(cylinder.axis);
  const N along = dot(p, axis);
  const NearestSurface<N> radial =
      from_centre(multiply_add(-along, axis, p), as<N>(perpendicular(cylinder.axis)));
  const auto [distance, n] = to_corner(Vec3<N>{radial.distance - N(cylinder.radius), N(T(-endless)),
                                               abs(along) - N(cylinder.half.x)});
  return {distance, multiply_add(n.x, radial.normal, (n.z * sign_of(along)) * axis)};
}

/// Of any kind but a volume.
template <class N, class T>
THALWEG_INLINE NearestSurface<N> nearest(const ShapePrimitive<T>& form, const Vec3<N>& point) {
  NearestSurface<N> found;
  if (form.kind == ShapeKind::box) {
    found = to_box(form, point);
  } else if (form.kind == ShapeKind::plane) {
    found = {dot(point, as<N>(form.axis)), as<N>(form.axis)};
  } else if (form.kind == ShapeKind::sphere) {
    found = from_centre(point, Vec3<N>{N(0), N(0), N(1)});
    found.distance -= N(form.radius);
  } else {
    found = to_cylinder(form, point);
  }
  return form.hollow ? NearestSurface<N>{-found.distance, -found.normal} : found;
}

}  // namespace thalweg
