#include "flow/discharge/network.hpp"

#include <Eigen/SparseCholesky>
#include <algorithm>

#include "core/error.hpp"
#include "flow/discharge/multigrid.hpp"

namespace thalweg {
namespace {

using SparseMatrix = Eigen::SparseMatrix<double, Eigen::ColMajor, std::int64_t>;

/// Returns the weights that tie one node of each floating part to the ground.
std::vector<double> settle_floating_parts(const std::vector<Conductance>& network,
                                          std::vector<double>& supply,
                                          const std::vector<double>& sizes) {
  const auto count = static_cast<std::int32_t>(supply.size());
  DisjointSets parts(count + 1);  // the ground is the first
  for (const Conductance& edge : network) parts.join(edge.from + 1, edge.to + 1);
  std::vector<double> sums(count + 1, 0);
  std::vector<double> rooms(count + 1, 0);
  for (std::int32_t node = 0; node < count; ++node) {
    sums[parts.find(node + 1)] += supply[node];
    rooms[parts.find(node + 1)] += sizes[node];
  }
  for (std::int32_t node = 0; node < count; ++node) {
    if (const std::int32_t part = parts.find(node + 1); part != 0 && rooms[part] > 0)
      supply[node] -= sums[part] * sizes[node] / rooms[part];
  }
  // A tie at the strongest conductance of its part keeps the matrix well conditioned.
  std::vector<const Conductance*> strongest(count + 1, nullptr);
  for (const Conductance& edge : network) {
    const Conductance*& best = strongest[parts.find(edge.from + 1)];
    if (best == nullptr || edge.weight > best->weight) best = &edge;
  }
  std::vector<double> ties(count, 0);
  for (std::int32_t part = 1; part <= count; ++part) {
    if (parts.find(part) != part) continue;
    const Conductance* best = strongest[part];
    ties[best != nullptr ? best->from : part - 1] = best != nullptr ? best->weight : 1;
  }
  return ties;
}

std::vector<double> factorise_and_solve(const std::vector<Conductance>& network,
                                        const std::vector<double>& diagonal,
                                        const std::vector<double>& supply) {
  const auto count = static_cast<std::int32_t>(supply.size());
  SparseMatrix lower(count, count);
  {
    std::vector<Eigen::Triplet<double>> entries;
    entries.reserve(network.size() + count);
    for (std::int32_t node = 0; node < count; ++node)
      entries.emplace_back(node, node, diagonal[node]);
    for (const auto& [from, to, weight] : network) {
      if (to != ground) entries.emplace_back(std::max(from, to), std::min(from, to), -weight);
    }
    lower.setFromTriplets(entries.begin(), entries.end());
  }
  const Eigen::SimplicialLDLT<SparseMatrix> factors(lower);
  if (factors.info() != Eigen::Success)
    throw Failure("the equations that balance the river's flow have no solution.");
  const Eigen::VectorXd found =
      factors.solve(Eigen::Map<const Eigen::VectorXd>(supply.data(), count));
  return {found.begin(), found.end()};
}

}  // namespace

std::vector<double> solve_network(const std::vector<Conductance>& network,
                                  std::vector<double> supply, const std::vector<double>& sizes) {
  std::vector<double> diagonal = settle_floating_parts(network, supply, sizes);
  if (std::ranges::all_of(supply, [](double value) { return value == 0; })) return supply;
  for (const auto& [from, to, weight] : network) {
    diagonal[from] += weight;
    if (to != ground) diagonal[to] += weight;
  }
#ifdef THALWEG_HAS_HYPRE
  // A factorisation is exact, but on a wide mesh its cost grows faster than the cells.
  constexpr std::size_t most_to_factorise = 200'000;
  if (supply.size() > most_to_factorise) {
    if (auto found = solve_by_multigrid(network, diagonal, supply)) return std::move(*found);
  }
#endif
  return factorise_and_solve(network, diagonal, supply);
}

}  // namespace thalweg
