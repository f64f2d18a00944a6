#pragma once

#include <cstdint>
#include <vector>

#include "core/device.hpp"

namespace thalweg {

/// A counting sort on the device. It moves nothing, and gives the order in which to read the items.
class BinSort {
 public:
  /// `bin_of(item)` lies below `bins`. Within a bin, threads leave the items in any order.
  template <class BinOf>
  void sort(std::int64_t items, std::int64_t bins, const BinOf& bin_of) {
    make_room(order_, "sorted order", items);
    make_room(cursors_, "bin cursors", bins);
    std::uint32_t* order = order_.data();
    std::uint32_t* cursors = cursors_.data();
    for_each(
        "clear bins", bins, KOKKOS_LAMBDA(std::int64_t bin) { cursors[bin] = 0; });
    for_each(
        "count bins", items,
        KOKKOS_LAMBDA(std::int64_t item) { fetch_add(&cursors[bin_of(item)], 1U); });
    const auto counted = on_host<std::uint32_t>(cursors, bins, staging_);
    counts_.assign(counted.begin(), counted.end());
    sum_before("find bin starts", cursors, bins);
    for_each(
        "fill bins", items, KOKKOS_LAMBDA(std::int64_t item) {
          order[fetch_add(&cursors[bin_of(item)], 1U)] = static_cast<std::uint32_t>(item);
        });
  }

  /// On the device: the item at each place of the sorted order.
  const std::uint32_t* order() const { return order_.data(); }
  const std::vector<std::int64_t>& counts() const { return counts_; }

 private:
  Array<std::uint32_t> order_;
  Array<std::uint32_t> cursors_;
  std::vector<std::uint32_t> staging_;
  std::vector<std::int64_t> counts_;
};

}  // namespace thalweg
