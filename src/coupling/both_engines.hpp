#pragma once

#include "coupling/window.hpp"
#include "sph/engine.hpp"
#include "tracking/tracker.hpp"

namespace thalweg {

/// Tracks particles through a river, and through the window of it that `water` solves. Tracers go
/// into the first particle file, and the water into the second. Collective; its arguments must
/// outlive it.
std::unique_ptr<Engine> make_both_engines(const Communicator& communicator,
                                          const TrackerInput& input,
                                          const std::filesystem::path& folder, const Window& window,
                                          std::unique_ptr<sph::FluidEngine> water,
                                          std::size_t obstacles);

}  // namespace thalweg
