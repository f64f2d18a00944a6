#pragma once

#include "sph/fluid.hpp"

namespace thalweg::sph {

/// Adds what the water gives the gauged bodies in so many seconds: the very momentum that it loses
/// to them through this pressure, whose gradient in the walls is given, and through friction.
void add_wall_loads(const Fluid& fluid, Field pressure, VectorField gradient, double seconds,
                    bool with_friction = true);

}  // namespace thalweg::sph
