#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "core/device.hpp"
#include "parallel/communicator.hpp"

namespace thalweg {

/// Reorders a structure of arrays and moves its items between ranks. It works on one array at a
/// time, so that a single spare array serves them all.
class Migration {
 public:
  explicit Migration(const Communicator& communicator) : communicator_(communicator) {}

  /// The routes number the `count` items by their place in `order`; as many arrive as leave.
  template <class T>
  void move(T* values, std::int64_t count, const std::uint32_t* order,
            std::span<const Routes> routes) {
    static_assert(sizeof(T) <= sizeof(std::uint64_t));
    make_room(spare_, "migration spare", count * sizeof(std::uint64_t));
    T* sorted = reinterpret_cast<T*>(spare_.data());
    for_each(
        "reorder", count,
        KOKKOS_LAMBDA(std::int64_t place) { sorted[place] = values[order[place]]; });
    const std::size_t bytes = count * sizeof(T);
    const auto outgoing = on_host<char>(spare_.data(), bytes, outgoing_);
    fill_from_host(reinterpret_cast<char*>(values), bytes, incoming_,
                   [&](std::span<char> incoming) {
                     for (const Routes& group : routes) {
                       communicator_.exchange(group, outgoing.data(), incoming.data(), sizeof(T));
                     }
                   });
  }

 private:
  Communicator communicator_;
  Array<char> spare_;
  std::vector<char> outgoing_;
  std::vector<char> incoming_;
};

}  // namespace thalweg
