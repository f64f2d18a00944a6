#pragma once

#include <thalweg/vector.hpp>

#include "core/space.hpp"

namespace thalweg {

template <class T>
THALWEG_INLINE plugin::Vector for_plugin(const Vec3<T>& vector) {
  return {vector.x, vector.y, vector.z};
}

THALWEG_INLINE Point3 from_plugin(const plugin::Vector& vector) {
  return {vector.x, vector.y, vector.z};
}

/// No velocity that a plug-in gives may exceed this, in m/s.
inline constexpr double fastest_from_plugin = 1000;

}  // namespace thalweg
