#pragma once

// Two ways to find Level::crossing. A particle keeps its depth fraction as it moves sideways, which
// already follows the bed, so only the flow through the surfaces of constant fraction is added.

#include "flow/mesh.hpp"
#include "flow/snapshot.hpp"

namespace thalweg {

/// w - u . grad z, where z is the height of the surface of constant depth fraction.
void set_crossing_from_velocity(Snapshot& flow, const Mesh& mesh);

/// For models that give no vertical velocity: what makes the horizontal flow conserve volume layer
/// by layer, with none through the bed or the surface.
void set_crossing_from_continuity(Snapshot& flow, const Mesh& mesh);

}  // namespace thalweg
