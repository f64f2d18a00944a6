#include "sph/particles/cell_sort.hpp"

#include <stdexcept>

#include "core/device.hpp"

namespace thalweg::sph {
namespace {

/// Added to half a position, so that their maxima can start at zero.
constexpr std::int32_t bias = INT32_MAX / 2;

/// Gives each particle a place in its cell, or -1 if it has gone or lies beyond all cells.
void count_cells(const PositionColumns where, std::int64_t size, const SortedPoints cloud,
                 std::int32_t* counts, std::int32_t* places, SortResults::Bounds* result) {
  constexpr std::int64_t run = lanes > 1 ? 64 * lanes : 1;
  total_over(
      "count cells", (size + run - 1) / run, result,
      KOKKOS_LAMBDA(std::int64_t part, SortResults::Bounds & bounds) {
        const std::int64_t end = min(size, (part + 1) * run);
        Vec3<Int> low = thrice(Int(bias));
        Vec3<Int> high = thrice(Int(-bias));
        std::int64_t present = 0;
        for (std::int64_t first = part * run; first < end; first += lanes) {
          const Mask counts_here = load<Int>(where.id_high + first) != PositionColumns::gone &&
                                   first_lanes(static_cast<std::int32_t>(end - first));
          Mask is_inside = counts_here;
          Int cell = 0;
          for (int axis = 2; axis >= 0; --axis) {
            const Int at = load<Int>(where.position[axis] + first);
            low[axis] = select(counts_here, min(low[axis], at >> 1), low[axis]);
            high[axis] = select(counts_here, max(high[axis], at >> 1), high[axis]);
            const Int along = (at >> cloud.shift[axis]) - cloud.first_cell[axis];
            is_inside = is_inside && along >= 0 && along < cloud.cells[axis];
            cell = cell * cloud.cells[axis] + select(is_inside, along, Int(0));
          }
          std::int32_t cells[lanes];
          store(cells, select(is_inside, cell, Int(-1)));
          for (int lane = 0; lane < lanes; ++lane) {
            places[first + lane] = cells[lane] < 0 ? -1 : fetch_add(counts + cells[lane], 1);
            present += cells[lane] < 0 ? 0 : 1;
          }
        }
        bounds.sums[0] += present;
        for (int lane = 0; lane < lanes; ++lane) {
          for (int axis = 0; axis < 3; ++axis) {
            bounds.maxima[axis] = max(bounds.maxima[axis], bias - lane_of(low[axis], lane));
            bounds.maxima[3 + axis] =
                max(bounds.maxima[3 + axis], bias + lane_of(high[axis], lane));
          }
        }
      });
}

/// It leaves each cell's particles in any order.
void fill_cells(const PositionColumns where, std::int64_t size, const SortedPoints cloud,
                const std::int32_t* places, std::int32_t* order) {
  for_each(
      "fill cells", size, KOKKOS_LAMBDA(std::int64_t slot) {
        if (places[slot] >= 0)
          order[cloud.starts[cloud.cell_of(where.at(slot))] + places[slot]] =
              static_cast<std::int32_t>(slot);
      });
}

THALWEG_INLINE bool precedes(const PositionColumns& where, std::int32_t a, std::int32_t b) {
  for (int axis = 0; axis < 3; ++axis) {
    const std::int32_t* at = where.position[axis];
    if (at[a] != at[b]) return at[a] < at[b];
  }
  return where.id_low[a] < where.id_low[b];
}

/// By insertion, since they were nearly in order a step ago.
void sort_within_cells(const PositionColumns where, const std::int32_t* starts, std::int64_t cells,
                       std::int32_t* order, std::int32_t* new_slots) {
  constexpr std::int64_t run = lanes > 1 ? 16 : 1;  // most cells are empty, and are passed in runs
  for_each(
      "sort within cells", (cells + run - 1) / run, KOKKOS_LAMBDA(std::int64_t part) {
        const std::int64_t end = min(cells, (part + 1) * run);
        if (starts[part * run] == starts[end]) return;
        for (std::int64_t cell = part * run; cell < end; ++cell) {
          for (std::int32_t next = starts[cell] + 1; next < starts[cell + 1]; ++next) {
            const std::int32_t slot = order[next];
            std::int32_t place = next;
            for (; place > starts[cell] && precedes(where, slot, order[place - 1]); --place)
              order[place] = order[place - 1];
            order[place] = slot;
          }
        }
        for (std::int32_t place = starts[part * run]; place < starts[end]; ++place)
          new_slots[order[place]] = place;
      });
}

/// For the particles in their new `order`, by a scan, so that groups follow one another as their
/// particles do. A CPU takes a row at a time, and a GPU a particle. Those within the interior are
/// listed from the front, and the others from the back, as far as there is room.
void find_groups(const PositionColumns where, std::int64_t size, const SortedPoints cloud,
                 const std::int32_t* order, const Grouping grouping, bool of_held,
                 const Buffer<Group>& list, SortResults::GroupCounts* result) {
  const std::int64_t rows = std::int64_t{cloud.cells.y} * cloud.cells.z;
  const std::int64_t parts = lanes > 1 ? rows : size + 1;
  const auto room = static_cast<std::int64_t>(list.room());
  Group* groups = list.data();
  scan_over(
      "form groups", parts,
      KOKKOS_LAMBDA(std::int64_t part, SortResults::GroupCounts & counts, bool is_last_pass) {
        const auto belongs = [&](std::int32_t slot) THALWEG_STAGE {
          return where.is_own(slot) &&
                 (grouping.tags == nullptr || (grouping.tags[slot] != 0) == of_held);
        };
        std::int32_t place = lanes > 1 ? cloud.starts[part * cloud.cells.x] : part;
        const std::int32_t end = lanes > 1 ? cloud.starts[(part + 1) * cloud.cells.x]
                                           : min(place + 1, cloud.starts[rows * cloud.cells.x]);
        while (place < end) {
          const std::int32_t slot = order[place++];
          if (!belongs(slot)) continue;
          Group group{place - 1, 1, {where.at(slot), where.at(slot)}};
          for (; place < end && group.count < lanes; ++place, ++group.count) {
            const Ticks at = where.at(order[place]);
            if (!belongs(order[place]) || at.x - group.box.high.x >= grouping.gap) break;
            group.box = group.box.with({at, at});
          }
          counts.sums[2] += group.count;
          const bool is_inner = grouping.interior.covers(group.box);
          const std::int64_t index = is_inner ? counts.sums[0]++ : counts.sums[1]++;
          if (is_last_pass && index < room) groups[is_inner ? index : room - 1 - index] = group;
        }
        if (is_last_pass && part == parts - 1) *result = counts;
      });
}

/// Returns whether they had room. If not, they have it now.
bool close_up(Groups& groups, const SortResults::GroupCounts& counts) {
  const auto [inner, outer, particles] = counts.sums;
  const auto room = static_cast<std::int64_t>(groups.list.room());
  groups.inner = inner;
  groups.count = inner + outer;
  groups.particles = particles;
  if (groups.count + outer > room) {
    groups.list.reserve(groups.count + outer);
    return false;
  }
  Group* list = groups.list.data();
  device::copy(list + inner, list + room - outer, outer * sizeof(Group));
  return true;
}

}  // namespace

void CellSort::fit_cells(std::int64_t particles) {
  cloud_.shift = shift_;
  cloud_.first_cell = wanted_.low;
  cloud_.cells = wanted_.size() + Ticks{1, 1, 1};
  while (cloud_.row_start(0, cloud_.cells.z) > min<std::int64_t>(3 * particles + 4096, bias) &&
         cloud_.cells.x > 2) {
    const std::int32_t last = (cloud_.first_cell.x + cloud_.cells.x - 1) >> 1;
    ++cloud_.shift.x;
    cloud_.first_cell.x >>= 1;
    cloud_.cells.x = last - cloud_.first_cell.x + 1;
  }
  if (cloud_.row_start(0, cloud_.cells.z) >= INT32_MAX)
    throw std::length_error("a rank's particles are spread over too large a box. Use more ranks.");
}

SortResults CellSort::try_order(const Columns& particles, const std::optional<Grouping>& grouping) {
  const PositionColumns where = particles.position_columns();
  const std::int64_t size = particles.size();
  fit_cells(size);
  const std::int64_t cells = cloud_.row_start(0, cloud_.cells.z);
  std::int32_t* starts = starts_.zeros(cells + 1);
  std::int32_t* order = order_.reserve(size);
  SortResults* results = results_.reserve(1);
  cloud_.starts = starts;
  count_cells(where, size, cloud_, starts, slots_.reserve(size + lanes), &results->bounds);
  sum_before("find cell starts", starts, cells + 1);
  fill_cells(where, size, cloud_, slots_.data(), order);
  sort_within_cells(where, starts, cells, order, slots_.data());
  if (grouping)
    find_groups(where, size, cloud_, order, *grouping, false, free_.list, &results->free);
  if (grouping && grouping->tags != nullptr)
    find_groups(where, size, cloud_, order, *grouping, true, held_.list, &results->held);
  return results_.read(1).front();
}

void CellSort::sort(Columns& particles, const std::optional<Grouping>& grouping) {
  for (bool fits = false; !fits;) {
    const SortResults results = try_order(particles, grouping);
    const auto& reaches = results.bounds.maxima;
    TickBox box = wanted_;
    for (int axis = 0; axis < 3 && reaches[0] > 0; ++axis) {
      box.low[axis] = (bias - reaches[axis]) >> (shift_[axis] - 1);
      box.high[axis] = (reaches[3 + axis] - bias) >> (shift_[axis] - 1);
    }
    fits = wanted_.covers(box);
    // Water moves less than a row in a step, and a slice of it stays one row wide.
    for (int axis = 0; axis < 3 && grouping && reaches[0] > 0; ++axis) {
      const std::int32_t margin = box.size()[axis] == 0 ? 0 : 1 << (shift_.z - shift_[axis]);
      box.low[axis] -= margin;
      box.high[axis] += margin;
    }
    wanted_ = box;
    fits = close_up(free_, results.free) && fits;
    fits = close_up(held_, results.held) && fits;
    if (fits) particles.reorder(order_.data(), results.bounds.sums[0]);
  }
  cloud_.position = as<const std::int32_t*>(particles.position_columns().position);
}

}  // namespace thalweg::sph
