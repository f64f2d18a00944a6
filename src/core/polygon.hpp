#pragma once

#include <cstdint>
#include <span>

#include "core/vec.hpp"

namespace thalweg {

/// The vertices of a polygon or a polyline, wherever they are stored.
struct Outline {
  const Point* points = nullptr;
  std::int32_t count = 0;

  THALWEG_INLINE Point after(std::int32_t index) const {
    return points[index + 1 < count ? index + 1 : 0];
  }

  /// Positive if it runs anticlockwise.
  THALWEG_INLINE double signed_area() const {
    double twice = 0;
    for (std::int32_t index = 2; index < count; ++index)
      twice += cross(points[index - 1] - points[0], points[index] - points[0]);
    return 0.5 * twice;
  }

  /// By the even-odd rule.
  THALWEG_INLINE bool contains(Point point) const {
    bool inside = false;
    for (std::int32_t index = 0; index < count; ++index) {
      const Point a = points[index] - point;
      const Point b = after(index) - point;
      if ((a.y > 0) != (b.y > 0) && (cross(a, b) > 0) == (b.y > a.y)) inside = !inside;
    }
    return inside;
  }

  /// The share of a straight move that lies inside the polygon.
  THALWEG_INLINE double share_inside(Point from, Point move) const {
    double inside = 0;
    for (double done = 0; done < 1;) {
      double next = 1;
      for (std::int32_t index = 0; index < count; ++index) {
        const Point a = points[index] - from;
        const Point b = after(index) - from;
        if ((cross(move, a) > 0) == (cross(move, b) > 0)) continue;
        const double meets = cross(a, b - a) / cross(move, b - a);
        if (meets > done && meets < next) next = meets;
      }
      if (contains(from + 0.5 * (done + next) * move)) inside += next - done;
      done = next;
    }
    return inside;
  }

  /// The distance to its nearest edge. Only a polygon has the one from its last vertex to its
  /// first.
  THALWEG_INLINE double distance_to(Point point, bool closed) const {
    double least = 1e300;
    for (std::int32_t index = 0; index < (closed ? count : count - 1); ++index) {
      const Point edge = after(index) - points[index];
      const Point offset = point - points[index];
      least = min(
          least,
          length(offset - clamp(dot(offset, edge) / max(dot(edge, edge), 1e-300), 0, 1) * edge));
    }
    return least;
  }
};

inline Outline outline_through(std::span<const Point> points) {
  return {points.data(), static_cast<std::int32_t>(points.size())};
}

}  // namespace thalweg
