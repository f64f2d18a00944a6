#pragma once

#include <vector>

#include "flow/mesh.hpp"
#include "flow/snapshot.hpp"
#include "tracking/settings.hpp"

namespace thalweg {

/// No step is cut into more parts than this.
inline constexpr int most_substeps = 256;

/// For each cell, how many substeps a second a particle in it must take at least, for depth, mixing
/// and velocity to change little over one of them.
std::vector<double> substep_rates(const Mesh& mesh, const Snapshot& flow,
                                  const TrackerSettings& settings);

}  // namespace thalweg
