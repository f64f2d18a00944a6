#pragma once

#include "geometry/implicit_volume.hpp"

namespace thalweg {

/// Of a solid of unit density. In two dimensions, for a metre of width.
struct Inertia {
  Inertia(const Shape& shape, const Resolution& resolution);

  double volume = 0;
  Point3 centroid{};
  Symmetric3<double> tensor{};  ///< about the centroid
};

}  // namespace thalweg
