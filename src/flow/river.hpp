#pragma once

#include "flow/mesh.hpp"
#include "flow/settings.hpp"
#include "flow/snapshot.hpp"

namespace thalweg {

/// A river model's result, read and checked.
struct River {
  Mesh mesh;
  Snapshot flow;
};

River load_river(const RiverSettings& settings);

}  // namespace thalweg
