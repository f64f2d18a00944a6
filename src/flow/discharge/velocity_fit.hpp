#pragma once

#include <vector>

#include "flow/discharge/estimate.hpp"
#include "flow/discharge/field.hpp"

namespace thalweg {

/// Brings the velocity in each triangle closer to the model's, by circulations round the nodes,
/// which change no cell's balance. Discharges that are right along each edge can give a wrong
/// velocity between the edges, most of all in a long triangle on a steep bank.
void fit_velocities(const Mesh& mesh, const FlowEstimate& flow, DischargeField& field,
                    std::size_t end);

}  // namespace thalweg
