#pragma once

#include "tracking/input.hpp"
#include "tracking/particle_data.hpp"

namespace thalweg {

/// Collective among the ranks of a reader. Gives the particles their ids from `first_id` on, their
/// places and their traits, and has them wait. No rank has more than `most`.
void seed_particles(const TrackerInput& input, const ParticleData& particles, std::int64_t first_id,
                    std::int64_t most);

}  // namespace thalweg
