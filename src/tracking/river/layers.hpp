#pragma once

// The layers of a 3D flow in the well-mixed scheme, which have the same depth fractions everywhere.

#include <vector>

#include "flow/fields/snapshot.hpp"

namespace thalweg {

/// Of a flow with so many levels.
int most_layers(int levels);

/// The layer of each of the depth's bands. The layers follow the model's own mean levels, and a few
/// thick ones are divided, since the velocity is even within each.
std::vector<std::int32_t> choose_layers(const Snapshot& flow);

/// The depth fraction of each one's floor, and then one.
std::vector<double> bounds_of_layers(const std::vector<std::int32_t>& layer_of_band);

}  // namespace thalweg
