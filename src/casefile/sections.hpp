#pragma once

#include "casefile/entry.hpp"
#include "flow/settings.hpp"
#include "tracking/settings.hpp"

namespace thalweg {

RiverSettings read_river(const Entry& entry);

/// From `time`, `seed`, `mixing` and `releases`.
TrackerSettings read_tracker(const Section& root);

}  // namespace thalweg
