#pragma once

// The mesh in blocks of cells that follow one another, and the choice of those that a rank holds.

#include <vector>

#include "core/buffer.hpp"
#include "core/space.hpp"
#include "parallel/communicator.hpp"
#include "tracking/river/cell_places.hpp"

namespace thalweg {

/// Not zero for each block that is in it.
using BlockSet = std::vector<std::uint8_t>;

struct Blocks {
  struct Block {
    Box<double> bounds;  ///< in plan
    Range nodes;         ///< that its cells' corners lie among
  };

  explicit Blocks(std::int64_t of_cells);

  std::int64_t count() const { return ((cells - 1) >> shift) + 1; }
  Range cells_of(Range blocks) const {
    return {blocks.begin << shift, std::min(blocks.end << shift, cells)};
  }
  /// With all others that come within `distance` of them, and a few more.
  BlockSet around(const BlockSet& some, double distance) const;

  std::int64_t cells;
  int shift = 8;
  std::vector<Block> list;
};

/// The blocks that some arrays on the device hold.
class HeldBlocks {
 public:
  bool covers(const BlockSet& wanted) const;
  bool is_whole() const { return is_whole_; }
  const BlockSet& set() const { return held_; }
  /// Of the arrays.
  std::int64_t cells() const { return cells_; }
  const CellPlaces& places() const { return places_; }

  /// Returns runs of blocks that are short enough to read at once, in the order of the arrays.
  std::vector<Range> hold(const Blocks& blocks, BlockSet wanted);

 private:
  BlockSet held_;
  bool is_whole_ = false;
  std::int64_t cells_ = 0;
  Buffer<std::int32_t> starts_{"places of blocks"}, firsts_{"first cells of blocks"};
  CellPlaces places_;
};

}  // namespace thalweg
