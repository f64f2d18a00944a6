#pragma once

#include <vector>

#include "geometry/shape.hpp"

namespace thalweg {

/// Its area; or its length.
double measure_of(const Facet& facet);

Point3 middle_of(const Facet& facet);

/// The part of a shape's surface that lies in `window`. In two dimensions, its outline at y = 0.
std::vector<Facet> facets_of(const Shape& shape, const Box<double>& window, int dimensions);

/// All of the surface of a shape that has an end.
std::vector<Facet> facets_of(const Shape& shape, int dimensions);
double area_of(const Shape& shape, int dimensions);

}  // namespace thalweg
