#pragma once

// Shapes made from others. Each throws std::invalid_argument with what is wrong with the result.

#include <vector>

#include "geometry/formula.hpp"
#include "geometry/implicit_volume.hpp"

namespace thalweg {

enum class Combination { joined, shared, first_without_others };

Shape combined(Combination how, std::vector<Shape> parts, const Resolution& resolution);

/// With its surface moved outwards; or inwards, by a negative distance.
Shape dilated(const Shape& shape, double distance, const Resolution& resolution);

/// The part of it that lies below a surface, whose elevation is a formula of x and y.
Shape below(const Shape& shape, const Formula& surface, const Resolution& resolution);

/// Balls of a radius around the points, with the gaps between neighbours closed.
Shape around_points(std::vector<Point3> points, double radius, const Resolution& resolution);

}  // namespace thalweg
