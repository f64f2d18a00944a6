#include "tracking/river/blocks.hpp"

#include <algorithm>
#include <functional>
#include <optional>

namespace thalweg {

Blocks::Blocks(std::int64_t of_cells) : cells(of_cells) {
  while (count() > 1 << 16) ++shift;
}

BlockSet Blocks::around(const BlockSet& some, double distance) const {
  // The blocks are compared in stretches first.
  constexpr std::size_t stretch = 128;
  const auto bounds_by_stretch = [&](const auto& counts) {
    std::vector<std::optional<Box<double>>> all((list.size() + stretch - 1) / stretch);
    for (std::size_t block = 0; block < list.size(); ++block) {
      std::optional<Box<double>>& bounds = all[block / stretch];
      if (counts(block)) bounds = bounds.value_or(list[block].bounds).with(list[block].bounds);
    }
    return all;
  };
  const auto stretches = bounds_by_stretch([](std::size_t) { return true; });
  BlockSet found = some;
  for (const auto& occupied :
       bounds_by_stretch([&](std::size_t block) { return some[block] != 0; })) {
    if (!occupied) continue;
    const Box<double> reach = occupied->grown(distance);
    for (std::size_t index = 0; index < stretches.size(); ++index) {
      if (!reach.meets(stretches[index].value_or(reach))) continue;
      for (std::size_t block = index * stretch;
           block < std::min((index + 1) * stretch, list.size()); ++block)
        found[block] |= reach.meets(list[block].bounds) ? 1 : 0;
    }
  }
  return found;
}

bool HeldBlocks::covers(const BlockSet& wanted) const {
  return std::ranges::equal(held_, wanted, std::greater_equal<>());
}

std::vector<Range> HeldBlocks::hold(const Blocks& blocks, BlockSet wanted) {
  constexpr std::int64_t cells_at_once = 1 << 15;
  held_ = std::move(wanted);
  std::vector<std::int32_t> starts(held_.size(), -1);
  std::vector<std::int32_t> firsts;
  std::vector<Range> runs;
  cells_ = 0;
  for (std::int64_t block = 0; block < std::ssize(held_); ++block) {
    if (held_[block] == 0) continue;
    const Range cells = blocks.cells_of({block, block + 1});
    starts[block] = static_cast<std::int32_t>(cells_);
    firsts.push_back(static_cast<std::int32_t>(cells.begin));
    cells_ += cells.size();
    if (runs.empty() || runs.back().end < block ||
        blocks.cells_of(runs.back()).size() >= cells_at_once)
      runs.push_back({block, block});
    ++runs.back().end;
  }
  is_whole_ = cells_ == blocks.cells;
  places_ = {starts_.assign(starts), firsts_.assign(firsts), blocks.shift};
  return runs;
}

}  // namespace thalweg
