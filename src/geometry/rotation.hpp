#pragma once

#include <cmath>

#include "core/space.hpp"

namespace thalweg {

/// Where a rotation takes the three axes.
template <class T>
struct Rotation {
  Vec3<Vec3<T>> axes{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}};

  template <class N>
  THALWEG_INLINE Vec3<N> operator()(const Vec3<N>& v) const {
    return multiply_add(v.x, as<N>(axes.x), multiply_add(v.y, as<N>(axes.y), v.z * as<N>(axes.z)));
  }
  template <class N>
  THALWEG_INLINE Vec3<N> undo(const Vec3<N>& v) const {
    return {dot(v, as<N>(axes.x)), dot(v, as<N>(axes.y)), dot(v, as<N>(axes.z))};
  }

  template <class N>
  THALWEG_INLINE Symmetric3<N> operator()(const Symmetric3<N>& tensor) const {
    const auto row = [&](int axis) THALWEG_STAGE {
      return as<N>(Vec3<T>{axes.x[axis], axes.y[axis], axes.z[axis]});
    };
    const Vec3<N> x = tensor * row(0);
    const Vec3<N> y = tensor * row(1);
    return {dot(row(0), x), dot(row(1), y), dot(row(2), tensor * row(2)),
            dot(row(1), x), dot(row(2), x), dot(row(2), y)};
  }

  /// This one after `first`.
  Rotation operator*(const Rotation& first) const {
    return {{(*this)(first.axes.x), (*this)(first.axes.y), (*this)(first.axes.z)}};
  }
  Rotation inverse() const {
    const Rotation none;
    return {{undo(none.axes.x), undo(none.axes.y), undo(none.axes.z)}};
  }
  bool is_none() const {
    return length(axes.x - Vec3<T>{1, 0, 0}) + length(axes.y - Vec3<T>{0, 1, 0}) == 0;
  }
};

/// About a vector, by its length in radians.
inline Rotation<double> rotation_by(const Point3& vector) {
  Rotation<double> turn;
  const double angle = length(vector);
  if (angle == 0) return turn;
  const Point3 axis = (1 / angle) * vector;
  for (int column = 0; column < 3; ++column) {
    Point3& v = turn.axes[column];
    v = v + std::sin(angle) * cross(axis, v) + (1 - std::cos(angle)) * cross(axis, cross(axis, v));
  }
  return turn;
}

/// The inverse of rotation_by(), for less than half a turn.
inline Point3 vector_of(const Rotation<double>& turn) {
  const auto& [x, y, z] = turn.axes;
  const Point3 sine = 0.5 * Point3{y.z - z.y, z.x - x.z, x.y - y.x};
  if (length(sine) == 0) return {};
  return (std::atan2(length(sine), (x.x + y.y + z.z - 1) / 2) / length(sine)) * sine;
}

inline Rotation<float> as_floats(const Rotation<double>& turn) {
  return {{as<float>(turn.axes.x), as<float>(turn.axes.y), as<float>(turn.axes.z)}};
}

/// Half the sides of the upright box around a turned one.
inline Point3 half_around(const Rotation<double>& turn, const Point3& half) {
  Point3 around{};
  for (int axis = 0; axis < 3; ++axis) {
    const Point3& to = turn.axes[axis];
    around = around + half[axis] * Point3{std::abs(to.x), std::abs(to.y), std::abs(to.z)};
  }
  return around;
}

/// A rotation about a pivot, and then a shift.
struct Pose {
  Point3 shift{};
  Rotation<double> turn{};

  Point3 of(const Point3& point, const Point3& pivot) const {
    return point + shift + (turn(point - pivot) - (point - pivot));
  }
};

}  // namespace thalweg
