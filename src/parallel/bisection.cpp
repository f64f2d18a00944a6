#include "parallel/bisection.hpp"

#include "core/device.hpp"

namespace thalweg {
namespace {

/// A node of the tree of cuts, with the ranks that share its box.
struct Part {
  TickBox box;
  int first_rank, ranks;
  int lower = -1;  ///< once it is cut: the part below the cut, which the part above follows
  int axis = 0;
  Vec3<std::int64_t> layers{-1, -1, -1};  ///< where the counts along each axis start
};

void count_layers(const Part* parts, const Arena arena, const Whereabouts where, std::int64_t size,
                  const std::int32_t* work, std::int64_t* counts) {
  for_each(
      "count work by layer", size, KOKKOS_LAMBDA(std::int64_t slot) {
        if (!where.is_own(slot)) return;
        Ticks at = where.at(slot);
        for (int axis = 0; axis < 3; ++axis) at[axis] = clamp(at[axis], 0, arena.size[axis] - 1);
        const Part* part = parts;
        while (part->lower >= 0) {
          const Part* lower = parts + part->lower;
          part = at[part->axis] < lower->box.high[part->axis] ? lower : lower + 1;
        }
        if (part->ranks == 1) return;
        for (int axis = 0; axis < 3; ++axis) {
          const std::int32_t layer = (at[axis] - part->box.low[axis]) >> arena.cell_shift[axis];
          fetch_add<std::int64_t>(counts + part->layers[axis] + layer,
                                  work != nullptr ? work[slot] : 1);
        }
      });
}

std::int64_t layers_of(const Part& part, int axis, const Arena& arena) {
  return ((part.box.size()[axis] - 1) >> arena.cell_shift[axis]) + 1;
}

void split(std::vector<Part>& parts, std::size_t index, std::span<const std::int64_t> counts,
           const Arena& arena) {
  const Part whole = parts[index];
  Vec3<std::span<const std::int64_t>> layers;
  for (int axis = 0; axis < 3; ++axis)
    layers[axis] = counts.subspan(whole.layers[axis], layers_of(whole, axis, arena));
  Part lower{whole.box, whole.first_rank, whole.ranks / 2};
  Part upper{whole.box, whole.first_rank + lower.ranks, whole.ranks - lower.ranks};
  const Cut cut = best_cut(layers, static_cast<double>(lower.ranks) / whole.ranks, arena);
  lower.box.high[cut.axis] = upper.box.low[cut.axis] =
      whole.box.low[cut.axis] + static_cast<std::int32_t>(cut.cells << arena.cell_shift[cut.axis]);
  parts[index].lower = static_cast<int>(parts.size());
  parts[index].axis = cut.axis;
  parts.insert(parts.end(), {lower, upper});
}

}  // namespace

std::vector<TickBox> Bisection::cut(const Communicator& communicator, const Arena& arena,
                                    const Columns& particles, const std::int32_t* work) {
  std::vector<TickBox> regions(communicator.size());
  std::vector<Part> parts{{arena.box(), 0, communicator.size()}};
  for (std::size_t first = 0; first < parts.size();) {
    const std::size_t last = parts.size();
    std::int64_t size = 0;
    for (Part& part : std::span(parts).subspan(first)) {
      if (part.ranks == 1) regions[part.first_rank] = part.box;
      for (int axis = 0; axis < 3 && part.ranks > 1; ++axis) {
        part.layers[axis] = size;
        size += layers_of(part, axis, arena);
      }
    }
    if (size == 0) break;
    const char* tree =
        tree_.assign({reinterpret_cast<const char*>(parts.data()), parts.size() * sizeof(Part)});
    count_layers(reinterpret_cast<const Part*>(tree), arena, particles.whereabouts(),
                 particles.size(), work, counters_.zeros(size));
    std::vector<std::int64_t> counts = counters_.read(size);
    communicator.sum(counts);
    for (; first < last; ++first) {
      if (parts[first].ranks > 1) split(parts, first, counts, arena);
    }
  }
  return regions;
}

}  // namespace thalweg
