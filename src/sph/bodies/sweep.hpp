#pragma once

// Where a body goes if its motion is given, and how fast. Neither depends on when the run ends.

#include "sph/settings.hpp"

namespace thalweg::sph {

/// Moves the bodies, with their gauges, to where they are at the start, and counts poses from
/// there.
void pose_at_start(Settings& settings);

/// Around its surface at all times.
Box<double> swept_bounds(const Body& body);

/// Along its own axes and from its centre: all that is ever in `window`.
Box<double> ever_within(const Body& body, const Box<double>& window);

/// Of any part of it in `window`; for a dynamic body, at the start.
double greatest_speed(const Body& body, const Box<double>& window);

/// The box around `window` along a shape's own axes, from its centre.
Box<double> seen_from(const Shape& shape, const Box<double>& window);

}  // namespace thalweg::sph
