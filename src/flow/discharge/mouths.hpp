#pragma once

#include <vector>

#include "flow/discharge/estimate.hpp"

namespace thalweg {

/// What enters a structure by one mouth before balancing, and how readily balancing changes that.
struct MouthEstimate {
  double discharge = 0;
  double weight = 0;  ///< zero if it must stay
};

/// For each of Connections::mouths. `conductances` are those of the river at each mouth, and zero
/// where it is dry.
std::vector<MouthEstimate> estimate_mouths(const Mesh& mesh, const Connections& connections,
                                           const FlowEstimate& flow,
                                           const std::vector<double>& conductances);

}  // namespace thalweg
