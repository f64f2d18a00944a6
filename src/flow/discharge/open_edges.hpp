#pragma once

#include <vector>

#include "flow/discharge/estimate.hpp"

namespace thalweg {

/// The edges of the outline that water may pass in this snapshot, other than into a structure:
/// those that are listed, and those that the model's own faces or its velocities show to flow.
std::vector<CellEdge> find_open_edges(const Mesh& mesh, const Snapshot& nodes,
                                      const FlowEstimate& flow, const Connections& connections);

/// About the river's discharge, without knowing its course.
double typical_discharge(const Mesh& mesh, const FlowEstimate& flow);

}  // namespace thalweg
