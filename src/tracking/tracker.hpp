#pragma once

#include <cstdint>
#include <memory>

#include "flow/river.hpp"
#include "parallel/communicator.hpp"
#include "storage/engine.hpp"
#include "tracking/release.hpp"
#include "tracking/settings.hpp"

namespace thalweg {

/// The most that a particle takes, with its share of the sorting and migration buffers.
inline constexpr std::int64_t bytes_per_tracer = 48;

/// What a rank needs for the tables of this river, and for output.
double tracker_fixed_bytes(const River& river);

/// The engine that moves particles through a river model's flow. Collective; the arguments must
/// outlive it.
std::unique_ptr<Engine> make_tracker(const Communicator& communicator, const River& river,
                                     const TrackerSettings& settings, const ReleasePlan& plan);

}  // namespace thalweg
