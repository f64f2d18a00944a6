#pragma once

#include <type_traits>

#include "core/scalar.hpp"

namespace thalweg {

template <class T>
struct Vec2 {
  T x, y;

  friend THALWEG_INLINE Vec2 operator+(Vec2 a, Vec2 b) { return {a.x + b.x, a.y + b.y}; }
  friend THALWEG_INLINE Vec2 operator-(Vec2 a, Vec2 b) { return {a.x - b.x, a.y - b.y}; }
  friend THALWEG_INLINE Vec2 operator*(T scale, Vec2 a) { return {scale * a.x, scale * a.y}; }
  THALWEG_INLINE Vec2 operator-() const { return {-x, -y}; }
};

template <class T>
struct Vec3 {
  T x, y, z;

  THALWEG_INLINE Vec2<T> horizontal() const { return {x, y}; }
  THALWEG_INLINE T& operator[](int axis) { return axis == 0 ? x : axis == 1 ? y : z; }
  THALWEG_INLINE const T& operator[](int axis) const { return axis == 0 ? x : axis == 1 ? y : z; }
};

using Point = Vec2<double>;

template <class T>
THALWEG_INLINE T dot(Vec2<T> a, Vec2<T> b) {
  return multiply_add(a.x, b.x, a.y * b.y);
}

/// Positive when b points to the left of a. Not fused, so that cross(a, a) is exactly zero.
template <class T>
THALWEG_INLINE T cross(Vec2<T> a, Vec2<T> b) {
  return a.x * b.y - a.y * b.x;
}

template <class T>
THALWEG_INLINE T length(Vec2<T> a) {
  return sqrt(dot(a, a));
}

/// The vector turned a quarter to the left.
template <class T>
THALWEG_INLINE Vec2<T> left_of(Vec2<T> a) {
  return {-a.y, a.x};
}

template <class T>
THALWEG_INLINE Vec2<T> multiply_add(T scale, Vec2<T> a, Vec2<T> b) {
  return {multiply_add(scale, a.x, b.x), multiply_add(scale, a.y, b.y)};
}

template <class Condition, class T>
THALWEG_INLINE Vec2<T> select(Condition condition, Vec2<T> chosen, Vec2<T> otherwise) {
  return {select(condition, chosen.x, otherwise.x), select(condition, chosen.y, otherwise.y)};
}

template <class T>
THALWEG_INLINE T clamp(T value, std::type_identity_t<T> low, std::type_identity_t<T> high) {
  return min(max(value, low), high);
}

template <class T>
THALWEG_INLINE T blend(T from, T to, T weight) {
  return multiply_add(weight, to - from, from);
}

/// A symmetric 2 x 2 tensor.
template <class T>
struct Symmetric2 {
  T xx, xy, yy;

  THALWEG_INLINE Vec2<T> operator*(Vec2<T> v) const {
    return {multiply_add(xx, v.x, xy * v.y), multiply_add(xy, v.x, yy * v.y)};
  }
};

}  // namespace thalweg
