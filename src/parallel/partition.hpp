#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "core/portable.hpp"
#include "parallel/communicator.hpp"

namespace thalweg {

/// Where a part starts when `total` items are dealt into `parts` runs, the longer ones first.
THALWEG_INLINE std::int64_t even_start(std::int64_t total, std::int64_t parts, std::int64_t part) {
  const std::int64_t longer = total % parts;
  return total / parts * part + (part < longer ? part : longer);
}

inline Range even_share(std::int64_t total, int parts, int part) {
  return {even_start(total, parts, part), even_start(total, parts, part + 1)};
}

/// Plans a recut. Each rank's items are sorted into bins, `counts[bin]` in each, and stand from
/// `first` on. In the order by bin, then rank, rank r is to own the items from `cuts[r]` to
/// `cuts[r + 1]`; a cut may fall inside a bin. Returns the run of local items for each rank.
std::vector<Range> cut_bins(const Communicator& communicator, std::span<const std::int64_t> counts,
                            std::span<const std::int64_t> cuts, std::int64_t first);

}  // namespace thalweg
