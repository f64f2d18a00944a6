#pragma once

// Particles into and out of the fluid. Every call is collective.

#include "sph/fluid.hpp"
#include "storage/checkpoint.hpp"

namespace thalweg::sph {

void load_fills(Fluid& fluid);
void save_particles(const Fluid& fluid, CheckpointWriter& checkpoint);
void restore_particles(Fluid& fluid, const h5::File& checkpoint);

}  // namespace thalweg::sph
