#pragma once

#include <memory>

#include "sph/output/bins.hpp"
#include "sph/scene.hpp"
#include "storage/engine.hpp"

namespace thalweg::sph {

/// The engine that solves the flow. Collective; its arguments must outlive it.
std::unique_ptr<Engine> make_engine(const Communicator& communicator, const Scene& scene,
                                    const Bins& bins);

/// The memory that a particle takes, and the part of it that a checkpoint holds.
double bytes_per_particle(const Settings& settings);
double saved_bytes_per_particle(const Settings& settings);

}  // namespace thalweg::sph
