#pragma once

#include "sph/walls/wall.hpp"

namespace thalweg::sph {

/// Sets the `volumes` of a moving wall's points to the part of the `whole` that lies in no fixed
/// wall and in no later one, so that no solid counts twice.
void leave_out_overlaps(const Model& model, const WallList& walls, int moving, std::int64_t points,
                        const float* whole, float* volumes);

}  // namespace thalweg::sph
