#pragma once

#include <vector>

#include "core/lanes.hpp"
#include "flow/mesh.hpp"
#include "tracking/settings.hpp"

namespace thalweg {

/// WatchModel::cells. Throws an InputError for a zone that lies outside the mesh.
std::vector<Quad> make_watch_table(const Mesh& mesh, const TrackerSettings& settings);

void require_zones_in(const Mesh& mesh, const TrackerSettings& settings);

}  // namespace thalweg
