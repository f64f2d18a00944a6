#pragma once

#include <cstdint>
#include <optional>

#include "core/buffer.hpp"
#include "core/totals.hpp"
#include "parallel/columns.hpp"
#include "sph/particles/search.hpp"

namespace thalweg::sph {

struct Groups {
  Buffer<Group> list{"groups"};
  std::int64_t count = 0, particles = 0;
  std::int64_t inner = 0;  ///< those in the interior, which come first
};

/// How a rank's own particles form groups.
struct Grouping {
  std::int32_t gap;  ///< no group spans a longer one, in ticks
  /// If there are any, those whose tag is not zero are held, and form groups of their own.
  const std::int32_t* tags;
  TickBox interior;
};

/// What the kernels of a sort tell the host, in one copy.
struct SortResults {
  using Bounds =
      Totals<1, 6>;  ///< the particles; how far they reach along each axis, down and then up
  using GroupCounts = Totals<3>;  ///< groups in the interior, the others, and their particles

  Bounds bounds;
  GroupCounts free, held;
};

/// Puts particles in the order of a SortedPoints, which depends on their positions and ids alone.
/// Its cells cover only the box around them, and are longer where they would far outnumber them.
/// They are chosen from the last sort's box, and the sort is repeated if a particle has left that.
class CellSort {
 public:
  explicit CellSort(const Ticks& shift) : shift_(shift) {}

  /// Drops those that are marked as gone.
  void sort(Columns& particles, const std::optional<Grouping>& grouping = std::nullopt);

  const SortedPoints& cloud() const { return cloud_; }
  /// For each slot before the sort, the slot after it.
  const std::int32_t* new_slots() const { return slots_.data(); }
  const Groups& free() const { return free_; }
  const Groups& held() const { return held_; }

 private:
  void fit_cells(std::int64_t particles);
  SortResults try_order(const Columns& particles, const std::optional<Grouping>& grouping);

  Ticks shift_;
  SortedPoints cloud_{};
  TickBox wanted_{{0, 0, 0}, {0, 0, 0}};  ///< the first and the last cell, of the usual size
  Buffer<SortResults> results_{"results of a sort"};
  Buffer<std::int32_t> starts_{"cell starts"}, slots_{"sorted slots"}, order_{"sorted order"};
  Groups free_, held_;
};

}  // namespace thalweg::sph
