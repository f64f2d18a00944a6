#pragma once

#include "flow/river.hpp"
#include "storage/result_grid.hpp"

namespace thalweg {

/// The user's mesh as it stands at `time`. Without coordinates it still has its sizes.
ResultGrid river_grid(const River& river, double time, bool with_coordinates);

}  // namespace thalweg
