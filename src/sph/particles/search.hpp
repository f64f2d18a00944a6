#pragma once

// Finding neighbours. A kernel takes a group of nearby particles, one in each lane, and meets the
// candidates around them one at a time. Those beyond a lane's reach add exactly zero to its sums,
// so a result depends neither on how particles are grouped nor on which rank holds them.

#include <cstdint>

#include "core/lanes.hpp"
#include "core/space.hpp"

namespace thalweg::sph {

/// Particles that follow one another in a row of cells: at most as many as there are lanes.
struct Group {
  std::int32_t first, count;
  TickBox box;
};

/// Points in the order of their rows of cells, and of x within a row.
struct SortedPoints {
  Vec3<const std::int32_t*> position;
  const std::int32_t* starts;  ///< of each cell's points
  Ticks first_cell, cells, shift;
  const std::int32_t* plate_sides = nullptr;  ///< that each faces, if there are thin plates

  THALWEG_INLINE std::int64_t row_start(std::int32_t y, std::int32_t z) const {
    return (std::int64_t{z} * cells.y + y) * cells.x;
  }
  THALWEG_INLINE std::int32_t cell_along(int axis, std::int32_t at) const {
    return (at >> shift[axis]) - first_cell[axis];
  }
  THALWEG_INLINE std::int64_t cell_of(const Ticks& at) const {
    return row_start(cell_along(1, at.y), cell_along(2, at.z)) + cell_along(0, at.x);
  }
};

/// The rows of a cloud's cells that come within `reach` of a box, from y and z on.
class RowsInReach {
 protected:
  THALWEG_INLINE RowsInReach(const SortedPoints& cloud, const TickBox& box, float reach)
      : cloud_(cloud), box_(box), reach_(1.00001F * reach + 2) {
    const TickBox around = box.grown(static_cast<std::int32_t>(reach_));
    first_y_ = y_ = max(cloud.cell_along(1, around.low.y), 0);
    last_y_ = min(cloud.cell_along(1, around.high.y), cloud.cells.y - 1);
    z_ = max(cloud.cell_along(2, around.low.z), 0);
    last_z_ = first_y_ > last_y_ ? -1 : min(cloud.cell_along(2, around.high.z), cloud.cells.z - 1);
  }

  /// The first cell that the reach meets in each of some rows, and the one after the last.
  THALWEG_INLINE Vec2<Int> cells_in_reach(Int y, std::int32_t z) const {
    const Real gap_y = gap_to_row(1, y);
    const Real gap_z = gap_to_row(2, z);
    const Real square = reach_ * reach_ - gap_y * gap_y - gap_z * gap_z;
    const Int along = truncate(sqrt(max(square, Real(0))));
    const auto cell_at = [&](Int x, std::int32_t further) THALWEG_STAGE {
      const Int cell = (x >> cloud_.shift.x) + (further - cloud_.first_cell.x);
      return min(max(cell, Int(0)), Int(cloud_.cells.x));
    };
    const Int first = cell_at(box_.low.x - along, 0);
    return {first, select(square > 0.0F, cell_at(box_.high.x + along, 1), first)};
  }

  /// Whether each of the points from `first` on is within reach.
  THALWEG_INLINE static Mask are_near(const Vec3<const std::int32_t*>& position, std::int32_t first,
                                      const TickBox& box, float reach) {
    const auto beyond = [&](int axis) THALWEG_STAGE {
      const Int at = load<Int>(position[axis] + first);
      return to_real(at - min(max(at, Int(box.low[axis])), Int(box.high[axis])));
    };
    Vec3<Real> gap{beyond(0), beyond(1), beyond(2)};
    return dot(gap, gap) < reach * reach;
  }

  const SortedPoints& cloud_;
  TickBox box_;
  float reach_;
  std::int32_t y_, z_, first_y_, last_y_, last_z_;

 private:
  THALWEG_INLINE Real gap_to_row(int axis, Int cell) const {
    const Int low = (cell + cloud_.first_cell[axis]) << cloud_.shift[axis];
    const Int high = low + (1 << cloud_.shift[axis]);
    return to_real(max(Int(0), max(low - box_.high[axis], box_.low[axis] - high)));
  }
};

/// The points of a cloud within `reach` of a box, a batch at a time and without limit.
class Search : RowsInReach {
 public:
  THALWEG_INLINE Search(const SortedPoints& cloud, const TickBox& box, float reach)
      : RowsInReach(cloud, box, reach) {}

  THALWEG_INLINE const std::int32_t* found() const { return found_; }

#ifdef THALWEG_SCALAR
  /// The size of the next batch; zero at the end.
  THALWEG_INLINE int next() {
    int count = 0;
    for (; count < room && (at_ < end_ || next_row()); ++at_) {
      if (are_near(cloud_.position, at_, box_, reach_)) found_[count++] = at_;
    }
    return count;
  }

 private:
  static constexpr int room = 16;

  /// Moves on to the next row that has points where the reach cuts it.
  THALWEG_INLINE bool next_row() {
    while (z_ <= last_z_ && at_ >= end_) {
      const std::int32_t* starts = cloud_.starts + cloud_.row_start(y_, z_);
      const Vec2<Int> cells = cells_in_reach(y_, z_);
      at_ = starts[cells.x];
      end_ = starts[cells.y];
      if (++y_ <= last_y_) continue;
      y_ = first_y_;
      ++z_;
    }
    return at_ < end_;
  }

  std::int32_t end_ = 0;
#else
  /// The size of the next batch; zero at the end. Rows are short and of any length, so their packs
  /// are listed first. One loop then tests them all, and its branch is predicted.
  THALWEG_INLINE int next() {
    int count = 0;
    while (count == 0 && z_ <= last_z_) count = next_batch();
    return count;
  }

 private:
  static constexpr int room = 1024;
  static constexpr int most_packs = room / lanes;

  THALWEG_CALLED int next_batch() {
    std::int32_t firsts[most_packs];
    std::int32_t sizes[most_packs];  // or more, where a pack is full
    const int packs = list_packs(firsts, sizes);
    const Vec3<const std::int32_t*> position = cloud_.position;
    const TickBox box = box_;
    const float reach = reach_;
    int count = 0;
    for (int pack = 0; pack < packs; ++pack) {
      const Mask near = are_near(position, firsts[pack], box, reach) && first_lanes(sizes[pack]);
      int more = 0;
      store(found_ + count, lanes_in(near, more) + firsts[pack]);
      count += more;
    }
    return count;
  }

  THALWEG_INLINE int list_packs(std::int32_t* firsts, std::int32_t* sizes) {
    const Int steps = lane_numbers() * lanes;
    const std::int32_t done = at_;
    const std::int64_t row_length = cloud_.cells.x;
    int packs = 0;
    for (; z_ <= last_z_; ++z_, y_ = first_y_) {
      for (; y_ <= last_y_; y_ += lanes) {
        std::int32_t cells[2][lanes];
        Vec2<Int> in_reach = cells_in_reach(y_ + lane_numbers(), z_);
        store(cells[0], in_reach.x);
        store(cells[1], in_reach.y);
        const std::int32_t* starts = cloud_.starts + cloud_.row_start(y_, z_);
        const int rows = min(last_y_ + 1 - y_, lanes);
        for (int row = 0; row < rows; ++row, starts += row_length) {
          std::int32_t at = max(starts[cells[0][row]], done);
          const std::int32_t end = starts[cells[1][row]];
          do {
            if (packs > most_packs - lanes) {
              at_ = at;
              return packs;
            }
            store(firsts + packs, at + steps);
            store(sizes + packs, (end - at) - steps);
            packs += as_word(clamp(end - at, 0, lanes * lanes) + lanes - 1) / lanes;
            at += lanes * lanes;
          } while (at < end);
        }
      }
    }
    return packs;
  }
#endif

  std::int32_t at_ = 0;  ///< the slots below it have been tested
  std::int32_t found_[room];
};

}  // namespace thalweg::sph
