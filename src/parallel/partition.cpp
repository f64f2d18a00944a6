#include "parallel/partition.hpp"

#include <algorithm>

namespace thalweg {

std::vector<Range> cut_bins(const Communicator& communicator, std::span<const std::int64_t> counts,
                            std::span<const std::int64_t> cuts, std::int64_t first) {
  std::vector<std::int64_t> totals(counts.begin(), counts.end());
  std::vector<std::int64_t> below = totals;
  communicator.sum(totals);
  communicator.sum_below(below);

  std::vector<Range> runs;
  std::size_t bin = 0;
  std::int64_t global_start = 0;
  std::int64_t local_start = first;
  for (const std::int64_t cut : cuts.subspan(1)) {
    for (; bin < counts.size() && global_start + totals[bin] <= cut; ++bin) {
      global_start += totals[bin];
      local_start += counts[bin];
    }
    const std::int64_t in_bin =
        bin < counts.size()
            ? std::clamp<std::int64_t>(cut - global_start - below[bin], 0, counts[bin])
            : 0;
    runs.push_back({runs.empty() ? first : runs.back().end, local_start + in_bin});
  }
  return runs;
}

}  // namespace thalweg
