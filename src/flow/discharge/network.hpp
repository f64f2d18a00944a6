#pragma once

// The potential in a network of conductances: a weighted Poisson problem on a graph.

#include <cstdint>
#include <numeric>
#include <vector>

namespace thalweg {

/// Stands for all that lies outside the network, where the potential is zero.
inline constexpr std::int32_t ground = -1;

struct Conductance {
  std::int32_t from, to;  ///< only `to` may be the ground
  double weight;          ///< above zero
};

/// The potentials at which each node sends its `supply` into the network. A part that has no way to
/// the ground cannot be rid of its sum, so that is first taken from its nodes in proportion to
/// their `sizes`. The same input gives the same bits.
std::vector<double> solve_network(const std::vector<Conductance>& network,
                                  std::vector<double> supply, const std::vector<double>& sizes);

/// Sets of numbers that can be joined, each known by its lowest member.
class DisjointSets {
 public:
  explicit DisjointSets(std::size_t count) : parents_(count) {
    std::iota(parents_.begin(), parents_.end(), 0);
  }

  std::int32_t find(std::int32_t member) {
    while (parents_[member] != member) member = parents_[member] = parents_[parents_[member]];
    return member;
  }

  void join(std::int32_t a, std::int32_t b) {
    a = find(a);
    b = find(b);
    parents_[a < b ? b : a] = a < b ? a : b;
  }

 private:
  std::vector<std::int32_t> parents_;
};

}  // namespace thalweg
