#pragma once

// The layout of SFBC's families II and III, for any SPH case in two dimensions.

#include <functional>

#include "training/moment.hpp"

namespace thalweg::training {

/// Asks for the `moments` in order, and writes a frame from each to the next.
void write_frames(const sph::Scene& scene, std::int64_t moments,
                  const std::function<Moment(std::int64_t)>& moment, h5::File& file);

}  // namespace thalweg::training
