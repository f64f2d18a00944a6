#pragma once

#include <cmath>
#include <numeric>
#include <span>
#include <vector>

#include "parallel/communicator.hpp"

namespace thalweg {

/// Collective. Takes each item on the host to `rank_of(item)`, in one hop.
template <class T, class RankOf>
std::vector<T> deliver_directly(const Communicator& communicator, std::span<const T> items,
                                const RankOf& rank_of) {
  std::vector<std::int64_t> cursors(communicator.size(), 0);
  bool is_sorted = true;
  std::int64_t last = 0;
  for (const T& item : items) {
    const std::int64_t rank = rank_of(item);
    ++cursors[rank];
    is_sorted = is_sorted && rank >= last;
    last = rank;
  }
  const Routes routes = communicator.route(packed(cursors));
  std::vector<T> sorted(is_sorted ? 0 : items.size());
  if (!is_sorted) {
    std::exclusive_scan(cursors.begin(), cursors.end(), cursors.begin(), std::int64_t{0});
    for (const T& item : items) sorted[cursors[rank_of(item)]++] = item;
  }
  std::vector<T> arrived(routes.end);
  communicator.exchange(routes, is_sorted ? items.data() : sorted.data(), arrived.data(),
                        sizeof(T));
  return arrived;
}

/// The same for items that go anywhere. Among many ranks they go first to their rank's group, and
/// then within it, so a rank sends to twice the root of their number and not to all.
template <class T, class RankOf>
std::vector<T> deliver(const Communicator& communicator, std::span<const T> items,
                       const RankOf& rank_of) {
  constexpr int few = 8;
  const int ranks = communicator.size();
  if (ranks <= few) return deliver_directly(communicator, items, rank_of);
  const auto width = static_cast<int>(std::ceil(std::sqrt(ranks)));
  const std::vector<T> in_group = deliver_directly(communicator, items, [&](const T& item) {
    const int first = static_cast<int>(rank_of(item)) / width * width;
    return first + communicator.rank() % std::min(width, ranks - first);
  });
  return deliver_directly<T>(communicator, in_group, rank_of);
}

}  // namespace thalweg
