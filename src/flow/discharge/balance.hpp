#pragma once

#include <vector>

#include "flow/discharge/estimate.hpp"
#include "flow/discharge/field.hpp"

namespace thalweg {

/// The least change of the discharges that makes every cell keep its water. `ends` are one steady
/// flow, or the two that are `seconds` apart. `sources` come from find_sources().
DischargeField balance_flow(const Mesh& mesh, const Connections& connections,
                            const std::vector<const FlowEstimate*>& ends, double seconds,
                            const std::vector<double>& sources);

}  // namespace thalweg
