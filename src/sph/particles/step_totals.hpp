#pragma once

// What the kernels of a step leave for the host. Each read makes the host wait for the device, so
// they all lie side by side, and one copy fetches them.

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "core/buffer.hpp"
#include "core/totals.hpp"
#include "parallel/communicator.hpp"

namespace thalweg::sph {

class StepResults {
 public:
  /// With room for the solver's GroupReductions, and for so many more words.
  explicit StepResults(std::size_t more_words) { words_.zeros(more_words + 256); }

  /// Words on the device that hold zeros, and stay where they are.
  std::int64_t* set_aside(std::size_t count);
  /// Some of those, as the kernels so far have left them.
  std::span<const std::int64_t> read(const std::int64_t* first, std::size_t count);
  void clear(std::int64_t* first, std::size_t count);

 private:
  Buffer<std::int64_t> words_{"results of a step"};
  std::vector<std::int64_t> on_host_;
  std::uint64_t launches_ = 0;  ///< when that was fetched
};

/// Its sums are in Reduction::unit, and its maxima are the bits of magnitudes.
using GroupTotals = Totals<3, 2>;

/// Totals over all particles of all ranks, which total_over_groups() finds.
class GroupReduction {
 public:
  GroupReduction(const Communicator& communicator, StepResults& results);

  /// The place for a loop's result. It replaces all earlier ones.
  GroupTotals* start();
  /// That of a second loop over other groups.
  GroupTotals* second_part();

  /// Collective.
  std::array<double, 3> sums() const;
  /// Collective. NaN counts as the largest of all.
  std::array<double, 2> maxima() const;

 private:
  GroupTotals of_this_rank() const;

  Communicator communicator_;
  StepResults& results_;
  std::int64_t* words_;
  int parts_ = 0;
};

}  // namespace thalweg::sph
