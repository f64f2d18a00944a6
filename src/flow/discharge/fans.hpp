#pragma once

#include <cstdint>
#include <vector>

#include "flow/discharge/estimate.hpp"
#include "flow/discharge/field.hpp"

namespace thalweg {

/// Finds the discharges between the parts of each of the file's cells from those through its own
/// faces, such that the parts rise and fall together. That leaves open how much water circles round
/// the centre of a fan, which is taken from the model's velocities.
void fill_fans(const Mesh& mesh, const FlowEstimate& flow, const std::vector<std::uint8_t>& wet,
               std::vector<CellFlow>& cells);

}  // namespace thalweg
