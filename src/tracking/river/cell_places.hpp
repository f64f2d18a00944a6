#pragma once

#include "core/lanes.hpp"

namespace thalweg {

/// A rank holds some blocks of the mesh's cells, one after another. This finds a cell among them.
struct CellPlaces {
  const std::int32_t* starts =
      nullptr;  ///< the place of each of the mesh's blocks; -1 if it is not held
  const std::int32_t* firsts = nullptr;  ///< the first cell of each block that is held
  int shift = 0;                         ///< a block has two to this power of cells

  /// Negative if it is not held.
  THALWEG_INLINE std::int32_t place_of(std::int32_t cell) const {
    return starts[cell >> shift] | (cell & low_bits());
  }

  /// The first place for those that are not held.
  THALWEG_INLINE Int places_of(Int cells) const {
    const Int places = gather(starts, cells >> shift) | (cells & low_bits());
    return select(places < 0, Int(0), places);
  }

  THALWEG_INLINE Int cells_at(Int places) const {
    return gather(firsts, places >> shift) | (places & low_bits());
  }

  THALWEG_INLINE std::int32_t low_bits() const { return (1 << shift) - 1; }
};

}  // namespace thalweg
