#pragma once

#include <cstdint>

#include "core/buffer.hpp"
#include "parallel/columns.hpp"
#include "sph/search.hpp"

namespace thalweg::sph {

/// Puts particles in the order of a Cloud, which depends on their positions and ids alone. Its
/// cells cover only the box around them, and are longer where they would far outnumber them.
class CellSort {
 public:
  explicit CellSort(const Ticks& shift) : shift_(shift) {}

  /// Drops those that are marked as gone.
  void sort(Columns& particles);
  /// Then forms the groups of a rank's own particles. None spans a gap longer than `gap` ticks.
  void form_groups(const Columns& particles, std::int32_t gap);

  const Cloud& cloud() const { return cloud_; }
  /// For each slot before the sort, the slot after it.
  const std::int32_t* new_slots() const { return slots_.data(); }
  const Group* groups() const { return groups_.data(); }
  std::int64_t group_count() const { return group_count_; }
  std::int64_t own_count() const { return own_count_; }

 private:
  void fit_cells(const Columns& particles);

  Ticks shift_;
  Cloud cloud_{};
  Buffer<std::int64_t> counters_{"sorting counters"};
  Buffer<std::int32_t> starts_{"cell starts"}, slots_{"sorted slots"}, order_{"sorted order"};
  Buffer<Group> groups_{"groups"};
  std::int64_t group_count_ = 0, own_count_ = 0;
};

}  // namespace thalweg::sph
