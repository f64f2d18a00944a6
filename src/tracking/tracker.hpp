#pragma once

#include <cstdint>
#include <memory>
#include <vector>

#include "core/lanes.hpp"
#include "flow/river.hpp"
#include "parallel/communicator.hpp"
#include "storage/engine.hpp"
#include "tracking/release/plan.hpp"
#include "tracking/settings.hpp"
#include "tracking/step/patch.hpp"
#include "tracking/survey.hpp"

namespace thalweg {

/// For each particle: its place in a sorted order, and one spare value.
inline constexpr int sorting_bytes = 12;

/// All that the tracker needs, read and checked.
struct TrackerInput {
  /// Collective, and what is wrong is thrown on every rank.
  TrackerInput(const Communicator& communicator, const RiverSettings& river_settings,
               TrackerSettings tracker_settings);
  TrackerInput(const TrackerInput&) = delete;
  TrackerInput& operator=(const TrackerInput&) = delete;

  /// What a particle takes, with its share of the sorting and migration buffers.
  double bytes_per_particle() const;
  /// What a rank needs beside that, for tables, tallies and output.
  double fixed_bytes() const;

  TrackerSettings settings;
  River river;
  Survey survey;
  ReleasePlan plan;
  std::vector<Quad> watch_table;
};

/// The engine that moves particles through a river model's flow. Collective; `input` must outlive
/// it, and so must the values of the `patch`, which may change between steps.
std::unique_ptr<Engine> make_tracker(const Communicator& communicator, const TrackerInput& input,
                                     const Patch& patch = {});

}  // namespace thalweg
