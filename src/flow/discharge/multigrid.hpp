#pragma once

#include <optional>
#include <vector>

#include "flow/discharge/network.hpp"

namespace thalweg {

/// By hypre's conjugate gradients and algebraic multigrid, on this rank alone. Nothing if that does
/// not converge.
std::optional<std::vector<double>> solve_by_multigrid(const std::vector<Conductance>& network,
                                                      const std::vector<double>& diagonal,
                                                      const std::vector<double>& supply);

}  // namespace thalweg
