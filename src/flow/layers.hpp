#pragma once

#include "flow/flow_data.hpp"
#include "flow/mesh.hpp"
#include "flow/settings.hpp"
#include "flow/snapshot.hpp"

namespace thalweg {

/// Gives `flow` the columns of a 3D result, whose nodes must stand above those of the mesh.
void add_layers(Snapshot& flow, const Mesh& mesh, const FlowData& data,
                const RiverSettings& settings);

}  // namespace thalweg
