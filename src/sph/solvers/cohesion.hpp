#pragma once

#include "sph/fluid.hpp"

namespace thalweg::sph {

/// Adds surface tension to `acceleration`: a force between pairs that repels nearby and attracts
/// further off. Walls exert their share of it, the adhesion, whose load is counted for `seconds`.
void add_cohesion(const Fluid& fluid, VectorField acceleration, double seconds);

}  // namespace thalweg::sph
