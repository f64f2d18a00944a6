#pragma once

#include "flow/river.hpp"
#include "storage/result_grid.hpp"

namespace thalweg {

/// The user's mesh as it stands at `time`.
ResultGrid river_grid(const River& river, double time);

}  // namespace thalweg
