#pragma once

#include <vector>

#include "flow/discharge/estimate.hpp"

namespace thalweg {

/// What rain, inflows and withdrawals add to each of the file's cells, in cubic metres a second: as
/// much of what the model's own discharges leave over as the rise and fall of the water cannot
/// explain. `other` is the flow `seconds` after `flow`, or before it. If `flow` is frozen, the
/// other only shows how fast the water changes. Empty where the file cannot tell.
std::vector<double> find_sources(const Mesh& mesh, const Connections& connections,
                                 const FlowEstimate& flow, const FlowEstimate& other,
                                 double seconds, bool is_frozen);

}  // namespace thalweg
