#pragma once

#include <cstdint>
#include <vector>

#include "core/buffer.hpp"
#include "parallel/communicator.hpp"

namespace thalweg::sph {

/// Many sums or maxima, each over a few particles of any rank. They are kept as whole numbers, so
/// the order of the particles does not change them. Kernels add to them through loops.hpp.
class Reduction {
 public:
  /// What one adds up to. Terms should be of that order or less, and sums below two billion.
  static constexpr float unit = 0x1p32F;

  explicit Reduction(const Communicator& communicator) : communicator_(communicator) {}

  std::int64_t* start(std::size_t count) { return counters_.zeros(count_ = count); }
  std::int64_t* counters() const { return counters_.data(); }

  /// Collective.
  std::vector<double> sums() const;
  /// Collective. NaN counts as the largest of all.
  std::vector<double> maxima() const;

 private:
  Communicator communicator_;
  Buffer<std::int64_t> counters_{"tally"};
  std::size_t count_ = 0;
};

}  // namespace thalweg::sph
